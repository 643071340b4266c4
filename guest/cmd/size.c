/* size [object ...] */
#include <edition.h>
#include <fcntl.h>
#include <objects.h>
#include <stdio.h>

static void print_sizes(const char *path, bool with_name)
{
    ObjectHeader header;
    int fd = open(path, O_RDONLY);
    if (fd < 0) {
        printf(SIXTH ? "%s not found\n" : "size: %s not found\n", path);
    } else if (!object_read(&header, fd)) {
        printf(SIXTH ? "Bad format: %s\n" : "size: %s not an object file\n", path);
    } else {
        long sum = header.text + header.data + header.bss;
        if (with_name)
            printf("%s: ", path);
        printf("%ld+%ld+%ld", header.text, header.data, header.bss);
        printf(SIXTH ? "=%ld (%lo)\n" : " = %ldb = 0%lob\n", sum, sum);
    }
    close(fd);
}

int main(int argc, char **argv)
{
    if (argc < 2)
        print_sizes("a.out", false);
    for (int i = 1; i < argc; i++)
        print_sizes(argv[i], argc > 2);
    return 0;
}
