#include "entries.h"

#include <string.h>
#include <time.h>

#include "files/access.h"
#include "files/directories.h"
#include "files/files.h"
#include "files/names.h"
#include "files/segdirs.h"
#include "files/spool.h"
#include "loader/fortran.h"
#include "loader/pl1.h"
#include "loader/segments.h"
#include "machine/bridge.h"
#include "system/codes.h"
#include "system/commands.h"
#include "system/dates.h"
#include "system/phantoms.h"
#include "system/programs.h"
#include "system/semaphores.h"
#include "system/tokens.h"
#include "system/users.h"
#include "terminal/interrupts.h"
#include "terminal/keyboard.h"
#include "terminal/screen.h"

struct entry {
    const char *name;
    int argument_count;
    int code_argument; /* which takes the error code, counting from 1; or 0 */
    Entry *function;
};

/* Made when an entry is first linked to. */
struct entry_point {
    const struct entry *entry;
    struct entry_block block;
};

static int get_date(const Argument *a)
{
    (void)a;
    return long_result(to_file_date(time(NULL)));
}

#define ANSWER(function, code)             \
    static int function(const Argument *a) \
    {                                      \
        (void)a;                           \
        return code;                       \
    }

ANSWER(accept, 0)
ANSWER(refuse, E_NO_RIGHT)
ANSWER(no_data, E_NO_DATA)
ANSWER(no_phantoms, E_NO_PHANTOMS)
ANSWER(no_priority_list, E_NO_PRIORITY_LIST)

/* In the order of strcmp. */
static const struct entry entries[] = {
    {"AC$CAT", 3, 3, refuse},
    {"AC$DFT", 2, 2, accept},
    {"AC$LIK", 3, 3, accept},
    {"AC$LST", 6, 6, list_access},
    {"AC$SET", 4, 4, refuse},
    {"AT$", 3, 3, attach_tree},
    {"AT$ABS", 4, 4, attach_absolute},
    {"AT$ANY", 3, 3, attach_anywhere},
    {"AT$HOM", 1, 1, attach_home},
    {"AT$REL", 3, 3, attach_relative},
    {"ATCH$$", 6, 6, attach_by_key},
    {"BREAK$", 1, 0, hold_quits},
    {"C1IN", 1, 0, read_key},
    {"CALAC$", 5, 5, calculate_access},
    {"CAT$DL", 2, 2, refuse},
    {"CHG$PW", 3, 3, refuse},
    {"CNAM$$", 5, 5, change_name},
    {"CNSIG$", 1, 1, continue_signal},
    {"COMANL", 0, 0, read_new_command_line},
    {"COMI$$", 4, 4, choose_input},
    {"COMLV$", 0, 0, new_command_level},
    {"COMO$$", 5, 5, control_log},
    {"CP$", 3, 2, obey_line},
    {"CREA$$", 5, 5, create_directory},
    {"CV$DQS", 2, 0, count_quadseconds},
    {"DATE$", 0, 0, get_date},
    {"DIR$RD", 5, 5, read_directory},
    {"DUPLX$", 1, 0, set_duplex},
    {"ENT$RD", 5, 5, read_named_entry},
    {"ERKL$$", 4, 4, get_editing_keys},
    {"ERRPR$", 6, 0, print_error},
    {"EXIT", 0, 0, leave_program},
    {"F$LS", 1, 0, shift_left},
    {"F$MA11", MOST_FURTHER_OPERANDS, 0, largest},
    {"F$MA77", MOST_FURTHER_OPERANDS, 0, largest_long},
    {"F$MI11", MOST_FURTHER_OPERANDS, 0, smallest},
    {"F$MI77", MOST_FURTHER_OPERANDS, 0, smallest_long},
    {"F$RS71", 1, 0, shift_long_right},
    {"FORCEW", 2, 0, accept},
    {"GCHAR", 2, 0, get_character},
    {"GETID$", 3, 3, get_identity},
    {"GETSN$", 6, 6, get_segments},
    {"GPAS$$", 5, 5, get_passwords},
    {"GPATH$", 6, 6, get_path},
    {"IOA$", 8, 0, print_formatted},
    {"LOGO$$", 6, 0, log_user_out},
    {"LON$R", 4, 4, no_data},
    {"MKLB$F", 2, 0, make_label},
    {"MKON$F", 3, 0, make_fortran_on_unit},
    {"NAMEQV", 2, 0, are_names_equal},
    {"P$CCAT", 5, 0, concatenate},
    {"P$CIDX", 4, 0, find_substring},
    {"P$CMVV", 4, 0, assign_varying},
    {"P$CSBF", 5, 0, take_substring},
    {"P$CTRM", 4, 0, trim_blanks},
    {"PA$DEL", 2, 2, refuse},
    {"PA$LST", 4, 4, no_priority_list},
    {"PA$SET", 3, 3, refuse},
    {"PHANT$", 5, 5, start_phantom},
    {"PL1$NL", 1, 0, go_non_local},
    {"PRWF$$", 7, 7, transfer},
    {"Q$READ", 5, 5, read_quota},
    {"Q$SET", 4, 4, refuse},
    {"QUIT$", 1, 0, take_quit},
    {"RDEN$$", 8, 8, read_entry_by_key},
    {"RDLIN$", 4, 4, read_padded_line},
    {"RDTK$$", 5, 5, read_token},
    {"REST$$", 4, 4, restore},
    {"RESU$$", 2, 0, restore_and_run},
    {"RTNSG$", 2, 2, accept},
    {"RVONU$", 1, 0, revert_on_unit},
    {"SATR$$", 5, 5, set_attribute},
    {"SCHAR", 3, 0, store_character},
    {"SEM$CL", 2, 2, semaphore_close},
    {"SEM$DR", 2, 2, semaphore_drain},
    {"SEM$NF", 2, 2, semaphore_notify},
    {"SEM$OU", 5, 5, semaphore_open},
    {"SEM$TS", 2, 0, semaphore_test},
    {"SEM$WT", 2, 2, semaphore_wait},
    {"SETRC$", 1, 0, set_return_code},
    {"SGDR$$", 5, 5, segdir_control},
    {"SIGNL$", 6, 0, signal_condition},
    {"SLEEP$", 1, 0, sleep_for},
    {"SPAS$$", 3, 3, accept},
    {"SPAWN$", 7, 7, no_phantoms},
    {"SPOOL$", 7, 7, spool},
    {"SRCH$$", 6, 6, search},
    {"SRSFX$", 9, 9, search_with_suffixes},
    {"SS$ERR", 0, 0, stop_on_error},
    {"T1IN", 1, 0, read_key},
    {"T1OB", 1, 0, write_byte},
    {"T1OU", 1, 0, write_character},
    {"TIMDAT", 2, 0, get_time_and_user},
    {"TNOU", 2, 0, write_line},
    {"TNOUA", 2, 0, write_text},
    {"TONL", 0, 0, write_newline},
    {"TSRC$$", 6, 6, search_tree},
    {"TTY$RS", 2, 2, discard_typing},
    {"UTYPE$", 1, 0, get_user_type},
};

#define ENTRY_COUNT (sizeof entries / sizeof *entries)

static struct entry_point points[ENTRY_COUNT];

/* bridge.s calls this for every entry. */
long entry_called(const Argument *a, const struct entry_point *point);

long entry_called(const Argument *a, const struct entry_point *point)
{
    const struct entry *entry = point->entry;
    int result = entry->function(a);

    if (entry->code_argument) {
        far_t code = a[entry->code_argument - 1].at;
        if (!has_fault_bit(code))
            far_put(code, result);
    }
    if (keys_waiting)
        attend_to_keys(NULL);
    return FAR(result, second_result);
}

static const unsigned *first_instruction(const struct entry *entry)
{
    if (entry->function == hold_quits)
        return break_code;
    if (entry->function == search)
        return search_code;
    if (entry->function == transfer)
        return transfer_code;
    return entry->argument_count ? entry_code : entry_code + 1; /* past the ARGT */
}

static far_t point_at(size_t index)
{
    const struct entry *entry = &entries[index];
    struct entry_point *point = &points[index];
    unsigned count = entry->argument_count, size = (FRAME_HEADER + count * sizeof(Argument) + 1) & ~1u;
    struct entry_block block = {far_code(first_instruction(entry)),       size,    OWN_DATA, FRAME_HEADER, count,
                                FAR(OWN_DATA, (size_t)point + LINK_BASE), KEYS_64V};

    point->entry = entry;
    point->block = block;
    return far_data(&point->block);
}

const char *entry_name(size_t index)
{
    return index < ENTRY_COUNT ? entries[index].name : index == ENTRY_COUNT ? "MKONU$" : NULL;
}

far_t entry_named(const char *name)
{
    if (strcmp(name, "MKONU$") == 0)
        return far_code(make_on_unit_code);
    for (size_t low = 0, high = ENTRY_COUNT; low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(name, entries[middle].name);
        if (order == 0)
            return point_at(middle);
        if (order < 0)
            high = middle;
        else
            low = middle + 1;
    }
    return 0;
}
