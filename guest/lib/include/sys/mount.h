/* Attaching file systems. Both calls are for root only. */
#pragma once

int mount(const char *device, const char *directory, int read_only);
int umount(const char *device);
