#pragma once

#if __CHAR_BIT__ == 8
typedef signed char int8_t;
typedef unsigned char uint8_t;
#endif
typedef int int16_t, intptr_t;
typedef unsigned uint16_t, uintptr_t;
typedef long int32_t;
typedef unsigned long uint32_t;

#define INT16_MAX 32767
#define INT16_MIN (-INT16_MAX - 1)
#define UINT16_MAX 65535U
#define INT32_MAX 2147483647L
#define INT32_MIN (-INT32_MAX - 1)
#define UINT32_MAX 4294967295UL
#define SIZE_MAX UINT16_MAX
