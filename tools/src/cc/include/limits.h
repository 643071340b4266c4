#pragma once

#define CHAR_BIT __CHAR_BIT__
#if CHAR_BIT == 8
#define SCHAR_MAX 127
#define UCHAR_MAX 255
#else
#define SCHAR_MAX INT_MAX
#define UCHAR_MAX UINT_MAX
#endif
#define SCHAR_MIN (-SCHAR_MAX - 1)
#define CHAR_MAX SCHAR_MAX
#define CHAR_MIN SCHAR_MIN
#define SHRT_MAX INT_MAX
#define SHRT_MIN INT_MIN
#define USHRT_MAX UINT_MAX
#define INT_MAX 32767
#define INT_MIN (-INT_MAX - 1)
#define UINT_MAX 65535U
#define LONG_MAX 2147483647L
#define LONG_MIN (-LONG_MAX - 1)
#define ULONG_MAX 4294967295UL
