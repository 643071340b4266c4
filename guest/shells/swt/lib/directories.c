#include <path.h>
#include <sys/wait.h>
#include <tool.h>
#include <unistd.h>

static bool run_silently(const char *program, const char *path)
{
    int status = 1;
    pid_t pid = fork();
    if (pid == 0) {
        close(2);
        execl(program, program, *path == '-' ? path_join(".", path) : path, (char *)NULL);
        _exit(1);
    }
    return pid > 0 && wait(&status) == pid && status == 0;
}

bool make_directory(const char *path)
{
    return run_silently(COMMON_BIN "mkdir", path);
}

bool remove_directory(const char *path)
{
    return run_silently(COMMON_BIN "rmdir", path);
}
