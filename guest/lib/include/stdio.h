/* Buffered streams and formatted output. A stream reads or writes, never both.
 *
 * Formats are %[-0+ ][width][.precision][l|z] and one of d i u o x X c s p %.
 * dprintf and snprintf bring no stream code into a program.
 */
#pragma once
#include <stdarg.h>
#include <stddef.h>

#define EOF (-1)
#define BUFSIZ 512

typedef struct Stream {
    unsigned char *next; /* where the next byte comes from or goes */
    int unread;          /* bytes that getc may take without help */
    int room;            /* bytes that putc may store without help */
    unsigned char *buffer;
    int size;
    int fd;
    int flags;
    int error;            /* errno of the first failure */
    struct Stream *older; /* the list of streams that exit must flush */
    unsigned char spare;  /* the buffer of a stream that has no other */
} FILE;

extern FILE standard_input, standard_output, standard_error;
#define stdin (&standard_input)
#define stdout (&standard_output)
#define stderr (&standard_error)

/* The mode is "r", "w" or "a". */
FILE *fopen(const char *path, const char *mode);
FILE *fdopen(int fd, const char *mode);
/* Both fail, and set errno, if any output since the stream was opened has been lost. */
int fflush(FILE *stream);
int fclose(FILE *stream);
int feof(FILE *stream);
int ferror(FILE *stream);
void clearerr(FILE *stream);
#define fileno(stream) ((stream)->fd)

/* The slow halves of getc and putc. */
int stream_underflow(FILE *stream);
int stream_overflow(int c, FILE *stream);

#define getc(stream) (--(stream)->unread >= 0 ? *(stream)->next++ : stream_underflow(stream))
#define putc(c, stream) \
    (--(stream)->room >= 0 ? (*(stream)->next++ = (c)) : stream_overflow((c), (stream)))
#define getchar() getc(stdin)
#define putchar(c) fputc((c), stdout)

int fgetc(FILE *stream);
int ungetc(int c, FILE *stream);
char *fgets(char *line, int size, FILE *stream);
size_t fread(void *data, size_t size, size_t count, FILE *stream);

int fputc(int c, FILE *stream);
int fputs(const char *s, FILE *stream);
int puts(const char *s);
size_t fwrite(const void *data, size_t size, size_t count, FILE *stream);

int printf(const char *format, ...);
int fprintf(FILE *stream, const char *format, ...);
int dprintf(int fd, const char *format, ...);
int snprintf(char *to, size_t size, const char *format, ...);
int vfprintf(FILE *stream, const char *format, va_list arguments);
int vdprintf(int fd, const char *format, va_list arguments);
int vsnprintf(char *to, size_t size, const char *format, va_list arguments);

void perror(const char *prefix);
