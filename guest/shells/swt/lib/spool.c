/* The spooler: what the options after /dev/lps do to a listing on its way to the printer. */
#include <ctype.h>
#include <fcntl.h>
#include <fdio.h>
#include <pathname.h>
#include <unistd.h>
#include <words.h>

typedef struct {
    const char *banner, *destination, *form;
    int copies;
    bool fortran, numbered, headless;
} Listing;

static Text settings, line, printed;

static const char *next_setting(char **rest)
{
    char *word = *rest + strspn(*rest, "/ "), *end = word + strcspn(word, "/ ");
    *rest = end + (*end != '\0');
    *end = '\0';
    return word;
}

static bool read_settings(Listing *listing, char *rest)
{
    for (const char *word; *(word = next_setting(&rest)) != '\0';) {
        int letter = tolower(word[*word == '-']);
        if (letter == '\0' || !strchr("abcdfhjnprs", letter))
            return false;
        const char *value = strchr("abcdp", letter) ? next_setting(&rest) : NULL;
        if (letter == 'a')
            listing->destination = value;
        else if (letter == 'b')
            listing->banner = value;
        else if (letter == 'p')
            listing->form = value;
        else if (letter == 'c')
            listing->copies = to_int(value);
        else if (letter == 'h')
            listing->headless = true;
        else if (letter == 'n')
            listing->numbered = true;
        else if (strchr("frs", letter))
            listing->fortran = letter == 'f';
    }
    return true;
}

static bool print_header(int printer, const Listing *listing)
{
    if (listing->headless || !(listing->banner || listing->destination || listing->form))
        return true;
    text_clear(&printed);
    text_printf(&printed, "User: %s\n", login_name());
    if (listing->banner)
        text_printf(&printed, "Banner: %s\n", listing->banner);
    if (listing->destination)
        text_printf(&printed, "Destination: %s\n", listing->destination);
    if (listing->form)
        text_printf(&printed, "Form: %s\n", listing->form);
    text_add(&printed, '\f');
    return write_string(printer, printed.chars);
}

/* Under Fortran's forms control, a line's first character says how to move the paper before it. */
static bool print_lines(int printer, int fd, const Listing *listing)
{
    long number = 0;
    while (text_read_shared_line(&line, fd)) {
        const char *text = text_string(&line);
        int control = listing->fortran && *text != '\0' ? *text++ : ' ';
        text_set(&printed, number++ == 0 ? "" : control == '+' ? "\r" : "\n");
        text_append(&printed, control == '1' ? "\f" : control == '0' ? "\n" : "");
        if (listing->numbered)
            text_printf(&printed, "%5ld  ", number);
        text_append(&printed, text);
        if (!write_string(printer, printed.chars))
            return false;
    }
    return number == 0 || write_string(printer, "\n");
}

bool spool(int fd, const char *options, const char *destination, const char *form)
{
    Listing listing = {NULL, NULL, NULL, 1, false, false, false};
    listing.destination = destination;
    listing.form = form;
    text_set(&settings, options);
    int printer = read_settings(&listing, settings.chars) ? open(PRINTER, O_WRONLY) : -1;
    if (printer < 0)
        return false;
    bool whole = print_header(printer, &listing);
    while (whole && listing.copies-- > 0) {
        lseek(fd, 0, SEEK_SET);
        whole = listing.fortran || listing.numbered ? print_lines(printer, fd, &listing)
                                                    : copy_descriptor(fd, printer) == COPY_DONE;
    }
    close(printer);
    return whole;
}
