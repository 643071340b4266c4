/* Transliteration, for tlit and ed. */
#include <tool.h>

#define UNPAIRED (-2)

/* When `to` is the shorter, its last character stands for a whole run of the rest of `from`. */
void prepare_transliteration(Transliteration *how, const Text *from, bool complement,
                             const Text *to)
{
    bool collapses = complement || to->length < from->length;
    how->collapsed = to->length == 0 ? EOF : to->chars[to->length - 1] & 0377;
    how->in_run = false;
    for (int c = 0; c < 256; c++)
        how->map[c] = complement ? UNPAIRED : c;
    for (size_t i = from->length; i-- > 0;) {
        int c = from->chars[i] & 0377;
        how->map[c] = complement                         ? c
                      : collapses && i + 1 >= to->length ? UNPAIRED
                                                         : to->chars[i] & 0377;
    }
}

int transliterate(Transliteration *how, int c)
{
    int result = how->map[c & 0377];
    bool continues_run = how->in_run;
    how->in_run = result == UNPAIRED;
    return !how->in_run ? result : continues_run ? EOF : how->collapsed;
}
