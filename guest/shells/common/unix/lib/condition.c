#include <condition.h>
#include <ctype.h>
#include <dialect.h>
#include <errno.h>
#include <script.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

bool condition_is_malformed;

static char **next;

static bool disjunction(void);

static bool accept(const char *word)
{
    if (!*next || **next != *word || strcmp(*next, word) != 0)
        return false;
    next++;
    return true;
}

/* NULL at the end. */
static char *take(void)
{
    return *next ? *next++ : NULL;
}

static bool syntax_error(const char *word)
{
    condition_is_malformed = true;
    condition_fault("syntax error: ", word ? word : "");
    return false;
}

int number_argument(const char *word)
{
    for (const char *digit = word + (*word == '-'); *digit != '\0'; digit++) {
        if (!isdigit(*digit)) {
            condition_fault("non-numeric arg: ", word);
            return 0;
        }
    }
    return atoi(word);
}

/* command = word+ "}" */
static bool command(void)
{
    char **arguments = next;
    while (!accept("}")) {
        if (!take())
            return syntax_error(*arguments);
    }
    if (next == arguments + 1)
        return syntax_error("}");
    script_settle();
    pid_t child = fork(), ended;
    if (child == 0) {
        next[-1] = NULL;
        exec_condition_command(arguments);
    }
    if (child < 0) {
        condition_fault("try again", "");
        return false;
    }
    int status = 1;
    while ((ended = wait(&status)) != child && (ended >= 0 || errno == EINTR))
        continue;
    return status == 0;
}

static bool property(int letter, const char *operand)
{
    struct stat status;
    if (letter == 'n' || letter == 'z')
        return (operand && *operand != '\0') == (letter == 'n');
    if (letter == 'c') /* "can be created", which the Sixth Edition never got round to testing */
        return true;
    if (!operand || stat(operand, &status) < 0)
        return false;
    switch (letter) {
    case 'r':
        return access(operand, R_OK) == 0;
    case 'w': /* the test was to open the file, which a directory refuses */
        return access(operand, W_OK) == 0 && !S_ISDIR(status.st_mode);
    case 'f':
        return S_ISREG(status.st_mode);
    case 'd':
        return S_ISDIR(status.st_mode);
    default:
        return status.st_size > 0;
    }
}

static bool numeric_comparison(const char *left, const char *operator, const char *right)
{
    /* Each name is followed by its answers for less, equal and greater. */
    static const char *const relations[] = {"-eq010", "-ne101", "-lt100", "-le110", "-gt001", "-ge011"};
    int a = number_argument(left), b = number_argument(right);
    for (size_t i = 0; i < sizeof relations / sizeof *relations; i++) {
        if (strncmp(relations[i], operator, 3) == 0 && operator[3] == '\0')
            return relations[i][a < b ? 3 : a == b ? 4 : 5] == '1';
    }
    return syntax_error(operator);
}

/* comparison = word ("=" | "!=" | "-eq" | ...) word */
static bool comparison(void)
{
    const char *left = take(), *operator = take(), *right = take();
    if (!right)
        return syntax_error(operator);
    if (strcmp(operator, "=") == 0 || strcmp(operator, "!=") == 0)
        return (strcmp(left, right) == 0) == (*operator == '=');
    return COMPARES_NUMBERS ? numeric_comparison(left, operator, right) : syntax_error(operator);
}

/* So that `"$1" = -w` compares, even when $1 is -w. */
static bool at_string_comparison(void)
{
    return COMPARISON_COMES_FIRST && next[0] && next[1] && next[2] &&
           (strcmp(next[1], "=") == 0 || strcmp(next[1], "!=") == 0);
}

/* primary = "!" primary | "(" disjunction ")" | "{" command | "-r" word | ... | comparison */
static bool primary(void)
{
    const char *word = *next;
    if (!word || at_string_comparison())
        return comparison();
    if (accept("!"))
        return !primary();
    if (accept("{"))
        return command();
    if (accept("(")) {
        bool value = disjunction();
        return accept(")") ? value : syntax_error(*next);
    }
    if (word[0] == '-' && word[1] != '\0' && word[2] == '\0' && strchr(PROPERTY_LETTERS, word[1])) {
        next++;
        return property(word[1], take());
    }
    return comparison();
}

/* conjunction = primary ("-a" primary)* */
static bool conjunction(void)
{
    bool value = primary();
    while (accept("-a"))
        value = primary() && value;
    return value;
}

/* disjunction = conjunction ("-o" conjunction)* */
static bool disjunction(void)
{
    bool value = conjunction();
    while (accept("-o"))
        value = conjunction() || value;
    return value;
}

bool evaluate_condition(char ***words)
{
    next = *words;
    condition_is_malformed = false;
    bool value = disjunction();
    *words = next;
    return value;
}
