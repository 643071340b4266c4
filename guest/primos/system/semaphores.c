#include "semaphores.h"

#include "../files/units.h"
#include "../terminal/screen.h"
#include "codes.h"
#include "programs.h"

/* Those with numbers above 0 always exist. The others are named after files, but for the spooler's. */
#define MOST 64
#define SPOOLERS (-32)

static struct semaphore {
    int count; /* of waiters; less than 0 after notices that no one has waited for */
    dev_t device;
    ino_t inode; /* 0 unless it is named */
} semaphores[2 * MOST + 1];

static struct semaphore *numbered(int number)
{
    if (number < -MOST || number > MOST)
        return NULL;
    struct semaphore *semaphore = &semaphores[MOST + number];
    return number > 0 || number == SPOOLERS || semaphore->inode ? semaphore : NULL;
}

int semaphore_open(const Argument *a)
{
    enum { UNIT, HOW_MANY, NUMBER, COUNT };
    int code, chosen = 0;
    const struct unit *unit = unit_numbered(get(a[UNIT]), &code);

    if (!unit)
        return code;
    for (int number = SPOOLERS + 1; number < 0; number++) {
        const struct semaphore *semaphore = &semaphores[MOST + number];
        if (semaphore->inode == unit->inode && semaphore->device == unit->device) {
            put(a[NUMBER], number);
            return 0;
        }
        if (!semaphore->inode)
            chosen = number;
    }
    if (!chosen)
        return E_ALL_UNITS_IN_USE;
    struct semaphore opened = {get(a[COUNT]), unit->device, unit->inode};
    semaphores[MOST + chosen] = opened;
    put(a[NUMBER], chosen);
    return 0;
}

int semaphore_close(const Argument *a)
{
    struct semaphore *semaphore = numbered(get(a[0]));

    if (!semaphore || !semaphore->inode)
        return E_BAD_PARAMETER;
    semaphore->inode = 0;
    return 0;
}

int semaphore_drain(const Argument *a)
{
    struct semaphore *semaphore = numbered(get(a[0]));

    return semaphore ? semaphore->count = 0 : E_BAD_PARAMETER;
}

int semaphore_notify(const Argument *a)
{
    struct semaphore *semaphore = numbered(get(a[0]));

    if (!semaphore)
        return E_BAD_PARAMETER;
    semaphore->count--;
    return 0;
}

int semaphore_test(const Argument *a)
{
    const struct semaphore *semaphore = numbered(get(a[0]));

    put(a[1], semaphore ? 0 : E_BAD_PARAMETER);
    return semaphore ? semaphore->count : 0;
}

int semaphore_wait(const Argument *a)
{
    struct semaphore *semaphore = numbered(get(a[0]));

    if (!semaphore)
        return E_BAD_PARAMETER;
    if (semaphore->count >= 0) {
        say("primos: no other process could end the wait on semaphore %d\n", get(a[0]));
        end_command(true);
    }
    semaphore->count++;
    return 0;
}
