/* Conversions for compiled code that the machines, whose integers are signed, lack. */

#define TOP_BIT 0x80000000UL

double *__float_from_unsigned(double *result, unsigned long value);
unsigned long __float_to_unsigned(const double *value);

double *__float_from_unsigned(double *result, unsigned long value)
{
    *result = (long)(value & ~TOP_BIT);
    if (value & TOP_BIT)
        *result += TOP_BIT;
    return result;
}

unsigned long __float_to_unsigned(const double *value)
{
    return *value < TOP_BIT ? (unsigned long)(long)*value : (long)(*value - TOP_BIT) + TOP_BIT;
}
