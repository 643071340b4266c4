/* The spooler. A print file goes to our printer when it is closed. */
#pragma once
#include "../machine/arguments.h"

/* SPOOL$ */
Entry spool;
