/* Blocks are cached in clusters, each a page of neighbours on the disk. A miss reads to the end
 * of the cluster and a flush writes whole runs, so one turn of the disk serves many blocks. */
#include "block.h"

#include "error.h"
#include "page.h"

#define CLUSTER_BLOCKS 16
#define IN_CLUSTER (CLUSTER_BLOCKS - 1)

_Static_assert(PAGE_SIZE == CLUSTER_BLOCKS * BLOCK_SIZE, "a cluster fills a page");
_Static_assert(MAX_DRIVES <= CLUSTER_BLOCKS, "a key has room for the drive");

bool unsynced;

struct cluster clusters[CACHE_PAGES];
static struct cluster *buckets[CACHE_BUCKETS];

#define BUCKET(key) (&buckets[(key) / CLUSTER_BLOCKS % CACHE_BUCKETS])

static void enter(struct cluster *cluster, unsigned key)
{
    cluster->key = key;
    cluster->valid = 0;
    cluster->next = *BUCKET(key);
    *BUCKET(key) = cluster;
}

bool block_start(void)
{
    if (!page_reserve(CACHE_PAGES))
        return false;
    for (unsigned i = 0; i < CACHE_PAGES; i++) {
        clusters[i].page = page_take();
        enter(&clusters[i], i * CLUSTER_BLOCKS + IN_CLUSTER); /* of no drive */
    }
    return true;
}

/* Moves the run of blocks that starts at `first` and whose bits are in `wanted`.
 * Returns the bits of that run, or 0 if the disk fails. */
static unsigned transfer(struct cluster *cluster, unsigned first, unsigned wanted, bool writing)
{
    struct disk_request request;
    unsigned run = 0;

    request.drive = cluster->key & IN_CLUSTER;
    request.block = (cluster->key & ~IN_CLUSTER) + first;
    request.count = 0;
    request.page = cluster->page;
    request.offset = first * BLOCK_SIZE;
    request.writing = writing;
    for (unsigned bit = 1u << first; wanted & bit; bit <<= 1) {
        run |= bit;
        request.count++;
    }
    return disk_transfer(&request) ? run : 0;
}

static void clean(struct cluster *cluster)
{
    for (unsigned i = 0; cluster->dirty; i++) {
        if (!(cluster->dirty & 1u << i))
            continue;
        unsigned written = transfer(cluster, i, cluster->dirty, true);
        if (!written) {
            /* The process that wrote it was told long ago that all was well. */
            console_print("kernel: a disk refused a write\r\n");
            written = 1u << i;
        }
        cluster->dirty &= ~written;
    }
}

/* Gives the key to a cluster that has not been used since the hand last passed it. */
static struct cluster *recycle(unsigned key)
{
    static struct cluster *hand = clusters;

    for (;;) {
        if (++hand == clusters + CACHE_PAGES)
            hand = clusters;
        if (!hand->recent)
            break;
        hand->recent = false;
    }
    clean(hand);
    struct cluster **link = BUCKET(hand->key);
    while (*link != hand)
        link = &(*link)->next;
    *link = hand->next;
    enter(hand, key);
    return hand;
}

static struct cluster *find(int drive, block_t block)
{
    unsigned key = (block & ~IN_CLUSTER) + drive;
    struct cluster *cluster = *BUCKET(key);

    while (cluster && cluster->key != key)
        cluster = cluster->next;
    if (!cluster)
        cluster = recycle(key);
    cluster->recent = true;
    return cluster;
}

static bool fill(struct cluster *cluster, unsigned index)
{
    unsigned run = transfer(cluster, index, ~cluster->valid, false);

    if (!run) /* perhaps only the blocks after it are beyond the disk's end */
        run = transfer(cluster, index, 1u << index, false);
    cluster->valid |= run;
    return run != 0 || fail_false(EIO);
}

const char *block_read(int drive, block_t block)
{
    struct cluster *cluster = find(drive, block);
    unsigned index = block & IN_CLUSTER;

    if (!(cluster->valid & 1u << index) && !fill(cluster, index))
        return NULL;
    return page_map(cluster->page) + index * BLOCK_SIZE;
}

char *block_overwrite(int drive, block_t block)
{
    struct cluster *cluster = find(drive, block);
    unsigned index = block & IN_CLUSTER;

    cluster->dirty |= 1u << index;
    cluster->valid |= cluster->dirty;
    unsynced = true;
    return page_map(cluster->page) + index * BLOCK_SIZE;
}

char *block_modify(int drive, block_t block)
{
    return block_read(drive, block) ? block_overwrite(drive, block) : NULL;
}

void block_flush(void)
{
    for (struct cluster *cluster = clusters; cluster < clusters + CACHE_PAGES; cluster++) {
        if (cluster->dirty)
            clean(cluster);
    }
}
