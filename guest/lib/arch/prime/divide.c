/* Unsigned long division for compiled code, from the machine's signed one. */

unsigned long __unsigned_quotient(unsigned long dividend, unsigned long divisor);
unsigned long __unsigned_remainder(unsigned long dividend, unsigned long divisor);

/* Halving the dividend makes it positive, and leaves the quotient at most one short. */
unsigned long __unsigned_quotient(unsigned long dividend, unsigned long divisor)
{
    unsigned long quotient = divisor & 0x80000000 ? 0 : (unsigned long)((long)(dividend >> 1) / (long)divisor) << 1;

    return quotient + (dividend - quotient * divisor >= divisor);
}

unsigned long __unsigned_remainder(unsigned long dividend, unsigned long divisor)
{
    return dividend - __unsigned_quotient(dividend, divisor) * divisor;
}
