/* endif does nothing. It is a mark that `if` and `else` look for. */
int main(void)
{
    return 0;
}
