/* endsw does nothing. It is a mark that `switch` and `breaksw` look for. */
int main(void)
{
    return 0;
}
