/* Disks of 823 cylinders, 5 heads and 9 records. A record is a header of 16 words, which we leave
 * alone, and four blocks packed two bytes to a word. */
#include "block.h"
#include "context.h"

enum { START = 01726 };
enum { /* orders */
       SELECT = 040000,
       SEEK = 030000,
       READ = 050000,
       WRITE = 060000
};
#define USE_CHANNEL 0150000u
#define STORE_STATUS 0110000u
#define INTERRUPT 0160000u
#define ALL_WELL 0100000u
#define CHANNEL 020

#define HEADS 5
#define RECORDS 9
#define HEADER_WORDS 16
#define BLOCK_WORDS (BLOCK_SIZE / 2)
#define RECORD_BLOCKS 4

/* The kernel's data is at physical 0, so these addresses serve the controller as they are. */
static unsigned buffer[HEADER_WORDS + RECORD_BLOCKS * BLOCK_WORDS];
static volatile unsigned status;
static struct {
    unsigned select, unit;
    unsigned seek, seek_cylinder;
    unsigned use_channel, channel;
    unsigned transfer, cylinder, record_and_head;
    unsigned store_status, status_address;
    unsigned interrupt, vector;
    unsigned halt[2];
} orders = {SELECT, 0, SEEK, 0, USE_CHANNEL, CHANNEL, 0, 0, 0, STORE_STATUS, 0, INTERRUPT, 0, {0, 0}};

static bool transfer_record(int drive, unsigned record, unsigned order)
{
    unsigned track = record / RECORDS;

    orders.unit = 1 << drive;
    orders.seek_cylinder = orders.cylinder = track / HEADS;
    orders.transfer = order;
    orders.record_and_head = record % RECORDS << 8 | track % HEADS;
    orders.status_address = (size_t)&status;
    orders.vector = (size_t)disk_interrupt;
    set_channel((unsigned long)-sizeof buffer << 20 | (size_t)buffer);
    disk_done = false;
    while (!io_succeeds((size_t)&orders, OTA + START))
        continue;
    for (unsigned seen = interrupt_count; !disk_done; seen = interrupt_count)
        await_interrupt(seen);
    while (!io_succeeds(0, INA + START)) /* until it has gone on to its halt */
        continue;
    return status == ALL_WELL;
}

enum disk_state disk_open(int drive)
{
    return transfer_record(drive, 0, READ) ? DISK_WRITABLE : DISK_ABSENT;
}

bool disk_transfer(const struct disk_request *request)
{
    far_t characters = far_page(request->page, request->offset);

    for (unsigned done = 0, count; done < request->count; done += count) {
        unsigned record = (request->block + done) / RECORD_BLOCKS;
        unsigned first = (request->block + done) % RECORD_BLOCKS;
        count = RECORD_BLOCKS - first;
        if (count > request->count - done)
            count = request->count - done;
        /* To write part of a record, the rest must be read first. */
        if ((!request->writing || count < RECORD_BLOCKS) && !transfer_record(request->drive, record, READ))
            return false;
        far_t words = far_pointer(KERNEL_DATA, (size_t)(buffer + HEADER_WORDS + first * BLOCK_WORDS));
        (request->writing ? pack : unpack)(words, characters, count * BLOCK_WORDS);
        if (request->writing && !transfer_record(request->drive, record, WRITE))
            return false;
        characters += count * BLOCK_SIZE;
    }
    return true;
}
