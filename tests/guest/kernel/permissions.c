/* What an ordinary user may and may not do. */
#include <sys/mount.h>

#include "harness.h"

#define GUEST 100

static void the_user_is_guest_for_good(void)
{
    CHECK(getuid() == GUEST && geteuid() == GUEST && getgid() == GUEST && getegid() == GUEST);
    FAILS(setuid(0), EPERM);
    FAILS(setgid(0), EPERM);
    CHECK(setuid(GUEST) == 0);
}

static void the_owners_bits_bind_the_owner(void)
{
    make_file("f", "x");
    CHECK(chmod("f", 0466) == 0 && open("f", O_RDONLY) >= 0 && access("f", R_OK) == 0);
    FAILS(open("f", O_RDWR), EACCES);
    FAILS(creat("f", 0644), EACCES);
    FAILS(access("f", X_OK), EACCES);
    CHECK(status_at("f").st_size == 1 && unlink("f") == 0);
}

static void umask_trims_new_files(void)
{
    umask(027);
    CHECK(creat("masked", 0777) >= 0 && status_at("masked").st_mode == (S_IFREG | 0750));
    CHECK(status_at("masked").st_uid == GUEST && umask(0) == 027);
}

static void directories_need_search_and_write(void)
{
    CHECK(run_command("/bin/mkdir", "d", NULL) == 0 &&
          status_at("d").st_uid == GUEST); /* set-uid */
    make_file("d/f", "");
    CHECK(chmod("d", 0555) == 0);
    FAILS(unlink("d/f"), EACCES);
    FAILS(creat("d/g", 0644), EACCES);
    FAILS(link("d/f", "d/g"), EACCES);
    CHECK(chmod("d", 0666) == 0);
    FAILS(open("d/f", O_RDONLY), EACCES);
    FAILS(chdir("d"), EACCES);
    CHECK(chmod("d", 0755) == 0);
}

static void the_system_is_not_the_users(void)
{
    FAILS(open("/etc/passwd", O_WRONLY), EACCES);
    FAILS(unlink("/etc/init"), EACCES);
    FAILS(chmod("/etc/passwd", 0666), EPERM);
    FAILS(open("/dev/disk0", O_RDONLY), EACCES);
}

static void some_calls_are_for_root(void)
{
    time_t epoch = 0;

    make_file("mine", "");
    FAILS(chown("mine", 0, 0), EPERM);
    FAILS(mknod("node", S_IFBLK | 0666, 0), EPERM);
    FAILS(link(".", "loop"), EPERM);
    FAILS(unlink("."), EPERM);
    FAILS(chroot("."), EPERM);
    FAILS(mount("/dev/disk2", ".", 0), EPERM);
    FAILS(umount("/dev/disk1"), EPERM);
    FAILS(stime(&epoch), EPERM);
    FAILS(nice(-1), EPERM);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(the_user_is_guest_for_good),  TEST(the_owners_bits_bind_the_owner),
        TEST(umask_trims_new_files),       TEST(directories_need_search_and_write),
        TEST(the_system_is_not_the_users), TEST(some_calls_are_for_root),
    };

    (void)argc;
    return RUN(tests, argv);
}
