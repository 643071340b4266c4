/* Names, directories, mount points and worlds. */
#include "harness.h"

#define mkdir(path) CHECK(run_command("/bin/mkdir", path, NULL) == 0)
#define rmdir(path) CHECK(run_command("/bin/rmdir", path, NULL) == 0)

static bool same(const char *one, const char *other)
{
    return status_at(one).st_ino == status_at(other).st_ino &&
           status_at(one).st_dev == status_at(other).st_dev;
}

static void paths_take_dots_and_extra_slashes(void)
{
    mkdir("a");
    mkdir("a/b");
    make_file("a/b/f", "deep");
    CHECK(same("a//./b/../b/f", "a/b/f") && same("a/b/", "a/b") && same("", ".") &&
          same("/..", "/"));
    CHECK(chdir("a/b") == 0 && reads(open("f", O_RDONLY), "deep"));
    FAILS(chdir("f"), ENOTDIR);
    FAILS(open("f/g", O_RDONLY), ENOTDIR);
    FAILS(creat("..", 0644), EISDIR);
    FAILS(open(".", O_WRONLY), EISDIR);
}

static void only_fourteen_characters_count(void)
{
    make_file("fourteen-chars-and-more", "x");
    CHECK(same("fourteen-chars", "fourteen-chars!"));
    FAILS(access("fourteen-char", F_OK), ENOENT);
    make_file("caf\303\251", "x");
    CHECK(access("caf\303\251", F_OK) == 0);
}

static void the_name_cache_follows_changes(void)
{
    FAILS(access("later", F_OK), ENOENT);
    make_file("later", "x");
    CHECK(access("later", F_OK) == 0 && unlink("later") == 0);
    FAILS(access("later", F_OK), ENOENT);
}

static const char *numbered(int n)
{
    static char name[20];

    snprintf(name, sizeof name, "many/%d", n);
    return name;
}

static void a_directory_outgrows_the_caches_and_reuses_entries(void)
{
    enum { FILES = 330 };

    mkdir("many");
    for (int i = 0; i < FILES; i++)
        make_file(numbered(i), numbered(i));
    off_t size = status_at("many").st_size;
    for (int i = 0; i < FILES; i++) {
        int fd = open(numbered(i), O_RDONLY);
        CHECK(reads(fd, numbered(i)) && close(fd) == 0 && unlink(numbered(i)) == 0);
    }
    make_file("many/again", "");
    CHECK(status_at("many").st_size == size && unlink("many/again") == 0);
    rmdir("many");
}

static void nothing_is_made_in_a_removed_directory(void)
{
    int go[2];

    mkdir("doomed");
    CHECK(pipe(go) == 0);
    pid_t remover = fork();
    if (remover == 0) {
        CHECK(reads(go[0], "!"));
        rmdir("doomed");
        _exit(0);
    }
    CHECK(chdir("doomed") == 0 && write(go[1], "!", 1) == 1 && status_of(remover) == 0);
    FAILS(creat("orphan", 0644), ENOENT);
}

static void the_home_disk_joins_the_tree(void)
{
    CHECK(status_at("/usr/guest").st_dev != status_at("/").st_dev && same("/usr/guest/..", "/usr"));
    make_file("here", "");
    FAILS(link("here", "/tmp/there"), EXDEV);
}

static void run_in_world(void)
{
    CHECK(reads(open("/bin/marker", O_RDONLY), "mine"));
}

static void a_world_replaces_bin_and_man_for_descendants(void)
{
    mkdir("w");
    mkdir("w/bin");
    mkdir("w/man");
    make_file("w/bin/marker", "mine");
    CHECK(world("w") == 0 && same("/man", "w/man") && same("/etc/../bin", "w/bin"));
    CHECK(status_of(start(run_in_world)) == 0);
    FAILS(access("/bin/mkdir", F_OK), ENOENT);
    FAILS(world("w/bin/marker"), ENOTDIR);
}

int main(int argc, char **argv)
{
    static const struct test tests[] = {
        TEST(paths_take_dots_and_extra_slashes),
        TEST(only_fourteen_characters_count),
        TEST(the_name_cache_follows_changes),
        TEST(a_directory_outgrows_the_caches_and_reuses_entries),
        TEST(nothing_is_made_in_a_removed_directory),
        TEST(the_home_disk_joins_the_tree),
        TEST(a_world_replaces_bin_and_man_for_descendants),
    };

    (void)argc;
    return RUN(tests, argv);
}
