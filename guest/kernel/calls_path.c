/* The system calls on path names. */
#include <fcntl.h>

#include "calls.h"
#include "content.h"
#include "device.h"
#include "error.h"
#include "path.h"
#include "process.h"

#define PERMISSIONS 07777
#define MAX_LINKS 32767

#define find(path) path_find(path_fetch(path))

/* Lets go of an inode, and turns `succeeded` into a call's result. */
static int finish(struct inode *inode, bool succeeded)
{
    inode_put(inode);
    return succeeded ? 0 : -1;
}

static bool may_open(const struct inode *inode, int access)
{
    if ((access & W_OK) && S_ISDIR(inode->mode))
        return fail_false(EISDIR);
    return inode_allows(inode, access);
}

/* Gives a new descriptor its inode, or closes it again if there is none or it will not open. */
static int attach(int fd, struct inode *inode, int access)
{
    struct file *file = current->files[fd];

    file->inode = inode;
    file->access = access;
    if (inode && device_open(file))
        return fd;
    descriptor_close(fd);
    return -1;
}

/* open(path, how) */
int sys_open(const unsigned *arg)
{
    static const int accesses[] = {[O_RDONLY] = R_OK, [O_WRONLY] = W_OK, [O_RDWR] = R_OK | W_OK};

    if (arg[1] > O_RDWR)
        return fail(EINVAL);
    struct inode *inode = find(arg[0]);
    if (!inode)
        return -1;
    int fd = may_open(inode, accesses[arg[1]]) ? descriptor_new() : -1;
    return fd < 0 ? finish(inode, false) : attach(fd, inode, accesses[arg[1]]);
}

static bool may_add(struct inode *directory, const struct name *name)
{
    struct inode *existing = path_step(directory, name);

    if (existing) {
        inode_put(existing);
        return fail_false(EEXIST);
    }
    return call_error == ENOENT && inode_allows(directory, W_OK);
}

static struct inode *create(struct inode *directory, const struct name *name, mode_t mode)
{
    if (!may_add(directory, name))
        return NULL;
    struct inode *inode = inode_make(directory->volume, mode & ~current->umask);
    if (!inode || directory_add(directory, name, inode->number))
        return inode;
    inode->links = 0;
    inode_put(inode);
    return NULL;
}

static struct inode *create_or_empty(struct inode *directory, const struct name *name, mode_t mode)
{
    struct inode *inode = path_step(directory, name);

    if (!inode)
        return create(directory, name, S_IFREG | (mode & PERMISSIONS & ~S_ISVTX));
    if (!may_open(inode, W_OK)) {
        inode_put(inode);
        return NULL;
    }
    content_truncate(inode);
    return inode;
}

/* creat(path, mode). The descriptor comes first, so that a failure destroys nothing. */
int sys_creat(const unsigned *arg)
{
    struct name name;
    struct inode *directory = path_parent(path_fetch(arg[0]), &name);

    if (!directory)
        return -1;
    int fd = descriptor_new();
    if (fd >= 0)
        fd = attach(fd, create_or_empty(directory, &name, arg[1]), W_OK);
    inode_put(directory);
    return fd;
}

/* mknod(path, mode, device) */
int sys_mknod(const unsigned *arg)
{
    struct name name;
    struct inode *directory = process_is_root() ? path_parent(path_fetch(arg[0]), &name) : NULL;

    if (!directory)
        return -1;
    struct inode *inode = create(directory, &name, arg[1] & S_IFMT ? arg[1] : arg[1] | S_IFREG);
    inode_put(directory);
    if (!inode)
        return -1;
    if (S_ISCHR(inode->mode) || S_ISBLK(inode->mode)) {
        inode->blocks[0] = arg[2];
        inode_changed(inode);
    }
    return finish(inode, true);
}

static bool add_link(struct inode *directory, const struct name *name, struct inode *inode)
{
    if ((S_ISDIR(inode->mode) && !process_is_root()) || !may_add(directory, name))
        return false;
    if (directory->volume != inode->volume)
        return fail_false(EXDEV);
    if (inode->links == MAX_LINKS)
        return fail_false(EMLINK);
    if (!directory_add(directory, name, inode->number))
        return false;
    inode->links++;
    inode_changed(inode);
    return true;
}

/* link(existing, path) */
int sys_link(const unsigned *arg)
{
    struct name name;
    struct inode *inode = find(arg[0]);

    if (!inode)
        return -1;
    struct inode *directory = path_parent(path_fetch(arg[1]), &name);
    return finish(inode, directory && finish(directory, add_link(directory, &name, inode)) == 0);
}

static bool remove_link(struct inode *directory, const struct name *name, struct inode *inode)
{
    if (!inode_allows(directory, W_OK) || (S_ISDIR(inode->mode) && !process_is_root()))
        return false;
    if (inode->is_covered)
        return fail_false(EBUSY);
    if (!directory_remove(directory, name))
        return false;
    inode->links--;
    inode_changed(inode);
    return true;
}

/* unlink(path) */
int sys_unlink(const unsigned *arg)
{
    struct name name;
    struct inode *directory = path_parent(path_fetch(arg[0]), &name);

    if (!directory)
        return -1;
    ino_t number = directory_find(directory, &name);
    struct inode *inode = number ? inode_get(directory->volume, number) : NULL;
    return finish(directory, inode && finish(inode, remove_link(directory, &name, inode)) == 0);
}

/* stat(path, status) */
int sys_stat(const unsigned *arg)
{
    struct inode *inode = find(arg[0]);
    struct stat status;

    if (!inode)
        return -1;
    inode_status(inode, &status);
    return finish(inode, copy_out(arg[1], &status, sizeof status));
}

/* access(path, how): asks on behalf of the real user */
int sys_access(const unsigned *arg)
{
    struct process *self = current;
    uid_t uid = self->effective_uid;
    gid_t gid = self->effective_gid;

    self->effective_uid = self->uid;
    self->effective_gid = self->gid;
    struct inode *inode = find(arg[0]);
    int result = inode ? finish(inode, inode_allows(inode, arg[1] & (R_OK | W_OK | X_OK))) : -1;
    self->effective_uid = uid;
    self->effective_gid = gid;
    return result;
}

/* The inode, if the current process may change it; it is already marked as changed. */
static struct inode *find_to_change(address_t path)
{
    struct inode *inode = find(path);

    if (!inode)
        return NULL;
    if (!inode_is_mine(inode)) {
        inode_put(inode);
        return NULL;
    }
    inode_changed(inode);
    return inode;
}

/* chmod(path, mode) */
int sys_chmod(const unsigned *arg)
{
    struct inode *inode = find_to_change(arg[0]);

    if (!inode)
        return -1;
    mode_t allowed = current->effective_uid == ROOT_UID ? PERMISSIONS : PERMISSIONS & ~S_ISVTX;
    inode->mode = (inode->mode & S_IFMT) | (arg[1] & allowed);
    return finish(inode, true);
}

/* chown(path, owner, group) */
int sys_chown(const unsigned *arg)
{
    struct inode *inode = process_is_root() ? find_to_change(arg[0]) : NULL;

    if (!inode)
        return -1;
    inode->uid = arg[1];
    inode->gid = arg[2];
    return finish(inode, true);
}

/* utime(path, times) */
int sys_utime(const unsigned *arg)
{
    time_t times[2];
    struct inode *inode = copy_in(times, arg[1], sizeof times) ? find_to_change(arg[0]) : NULL;

    if (!inode)
        return -1;
    inode->accessed = times[0];
    inode->modified = times[1];
    return finish(inode, true);
}

static int set_directory(struct inode **role, address_t path)
{
    struct inode *inode = find(path);

    if (!inode)
        return -1;
    if (!(S_ISDIR(inode->mode) || fail_false(ENOTDIR)) || !inode_allows(inode, X_OK))
        return finish(inode, false);
    if (*role)
        inode_put(*role);
    *role = inode;
    return 0;
}

/* chdir(path) */
int sys_chdir(const unsigned *arg)
{
    return set_directory(&current->directory, arg[0]);
}

/* chroot(path): also leaves the world, which lies outside the new root */
int sys_chroot(const unsigned *arg)
{
    if (!process_is_root() || set_directory(&current->root, arg[0]) < 0)
        return -1;
    if (current->world)
        inode_put(current->world);
    current->world = NULL;
    return 0;
}

/* world(path) */
int sys_world(const unsigned *arg)
{
    return set_directory(&current->world, arg[0]);
}

static int find_drive(address_t path)
{
    struct inode *inode = process_is_root() ? find(path) : NULL;

    if (!inode)
        return -1;
    int drive = device_drive(inode);
    inode_put(inode);
    return drive;
}

/* mount(device, directory, read_only) */
int sys_mount(const unsigned *arg)
{
    int drive = find_drive(arg[0]);
    struct inode *inode = drive < 0 ? NULL : find(arg[1]);

    if (!inode)
        return -1;
    if (!S_ISDIR(inode->mode))
        call_error = ENOTDIR;
    else if (inode->holds > 1)
        call_error = EBUSY;
    else if (volume_mount(drive, inode, arg[2] & 1))
        return 0;
    return finish(inode, false);
}

/* umount(device) */
int sys_umount(const unsigned *arg)
{
    int drive = find_drive(arg[0]);

    return drive >= 0 && volume_unmount(drive) ? 0 : -1;
}

/* sync() */
int sys_sync(const unsigned *arg)
{
    (void)arg;
    volume_sync();
    return 0;
}
