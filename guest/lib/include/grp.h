/* Groups, from /etc/group. A result lasts until the next call; NULL means no such group. */
#pragma once

struct group {
    char *gr_name;
    int gr_gid;
    char *gr_members; /* names, parted by commas */
};

struct group *getgrgid(int gid);
struct group *getgrnam(const char *name);
