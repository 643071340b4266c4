/* The portable kernel's first steps. docs/kernel.md has the map of the rest. */
#include "clock.h"
#include "directory.h"
#include "error.h"
#include "exec.h"
#include "lent.h"
#include "volume.h"

void kernel_start(int root_drive)
{
    if (!block_start() || !directory_start())
        panic("too little memory");
    if (root_drive >= MAX_DRIVES || !volume_mount(root_drive, NULL, false))
        panic("no file system on the boot disk");
    now = volumes[root_drive].synced;
    process_start(volumes[root_drive].root);
    lent_start();
    if (!exec_init())
        panic("cannot run /etc/init");
}
