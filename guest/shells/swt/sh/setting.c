/* set, declare, declared, forget and vars. */
#include "internal.h"
#include "session.h"
#include "variables.h"

#define COLUMN_WIDTH 13
#define LINE_WIDTH 80

static bool is_equals(const char *word)
{
    return word && word[0] == '=' && word[1] == '\0';
}

void do_set(char **arguments)
{
    const char *name = arguments[0] && !is_equals(arguments[0]) ? *arguments++ : NULL;
    if (!is_equals(arguments[0]) || (arguments[1] && arguments[2]))
        refuse("Usage: set [ <var> ] = [ <exp> ]");
    const char *value = arguments[1] ? arguments[1] : input_line();
    if (!value)
        value = "";
    if (name)
        set_variable(name, value);
    else
        print_line(value);
}

void do_declare(char **arguments)
{
    while (*arguments) {
        const char *name = *arguments++, *value = "";
        if (is_equals(*arguments) && *++arguments)
            value = *arguments++;
        declare_variable(name, value);
    }
}

/* With a level, it asks whether the declaration in force is that level's. */
void do_declared(char **arguments)
{
    int up = 0;
    if (!arguments[0])
        refuse("Usage: declared <variable> [ <level offset> ]");
    while (up < level->number && !find_at(level - up, arguments[0]))
        up++;
    print_number(up < level->number && (!arguments[1] || up == to_int(arguments[1])));
}

void do_forget(char **arguments)
{
    for (; *arguments; arguments++)
        forget_variable(*arguments);
}

static void list_level(const Level *at)
{
    bool values = option('v') || option('l'), controls = option('a') || option('l');
    int column = 0;
    for (const Variable *variable = at->variables; variable; variable = variable->next) {
        if (variable->name[0] == '_' && !controls)
            continue;
        int width =
            strlen(variable->name) + (values ? strlen(variable->value) + strlen(" = ''") : 0);
        int gap = column == 0 ? 0 : COLUMN_WIDTH - column % COLUMN_WIDTH;
        if (column > 0 && (option('c') || column + gap + width >= LINE_WIDTH)) {
            print_line("");
            column = gap = 0;
        }
        text_printf(&output, values ? "%*s%s = '%s'" : "%*s%s", gap, "", variable->name,
                    variable->value);
        column += gap + width;
    }
    if (column > 0)
        print_line("");
}

static const char *file_option(int letter)
{
    return *option(letter) != '\0' ? option(letter) : "=varsfile=";
}

void do_vars(char **arguments)
{
    if (!take_options(arguments, "acglvr:s:") || arguments[0])
        refuse("Usage: vars { -{a|c|g|l|v|r[<file>]|s[<file>]} }");
    if (option('r') && option('s'))
        refuse("can't save and restore simultaneously");
    if (option('s')) {
        if (!save_variables(file_option('s'), tracing & TRACE_SAVE))
            refuse("can't save variables");
    } else if (option('r')) {
        if (!restore_variables(file_option('r'), tracing & TRACE_RESTORE))
            refuse("can't restore variables");
    } else {
        const Level *at = level;
        for (list_level(at); (option('g') || option('l')) && at != levels; list_level(--at))
            print_line("");
    }
}
