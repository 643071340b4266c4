/* RP06 drives on an RH70 controller. */
#include "context.h"

struct rh70 {
    unsigned cs1, word_count, bus_address, track_and_sector, cs2, drive_status;
    unsigned unused[7];
    unsigned offset, cylinder;
    unsigned more_unused[5];
    unsigned bus_address_extension;
};

#define RH ((volatile struct rh70 *)0176700)

enum { /* cs1 */
       DRIVE_CLEAR = 011,
       PACK_ACKNOWLEDGE = 023,
       WRITE = 061,
       READ = 071,
       INTERRUPT_ENABLE = 0100,
       READY = 0200,
       TRANSFER_ERROR = 040000
};
enum { CONTROLLER_CLEAR = 040, NO_SUCH_DRIVE = 010000 }; /* cs2 */
enum { WRITE_LOCKED = 04000, ON_LINE = 010000 };         /* drive_status */
enum { SIXTEEN_BIT_FORMAT = 010000 };                    /* offset */

#define SECTORS 22
#define TRACKS 19

enum disk_state disk_open(int drive)
{
    RH->cs2 = CONTROLLER_CLEAR;
    RH->cs2 = drive;
    unsigned status = RH->drive_status;
    if ((RH->cs2 & NO_SUCH_DRIVE) || !(status & ON_LINE)) {
        RH->cs2 = CONTROLLER_CLEAR;
        return DISK_ABSENT;
    }
    RH->cs1 = DRIVE_CLEAR;
    RH->cs1 = PACK_ACKNOWLEDGE;
    RH->offset = SIXTEEN_BIT_FORMAT;
    return status & WRITE_LOCKED ? DISK_READ_ONLY : DISK_WRITABLE;
}

bool disk_transfer(const struct disk_request *request)
{
    unsigned click = request->page + request->offset / CLICK;
    unsigned high_bits = click >> 10;
    unsigned track = request->block / SECTORS;

    RH->cs2 = request->drive;
    RH->cylinder = track / TRACKS;
    RH->track_and_sector = track % TRACKS << 8 | request->block % SECTORS;
    RH->word_count = -(request->count * 256);
    RH->bus_address = click * CLICK;
    RH->bus_address_extension = high_bits;
    RH->cs1 = (high_bits & 3) << 8 | INTERRUPT_ENABLE | (request->writing ? WRITE : READ);
    while (!(RH->cs1 & READY))
        disk_idle();
    if (!(RH->cs1 & TRANSFER_ERROR))
        return true;
    disk_open(request->drive); /* clears the error */
    return false;
}
