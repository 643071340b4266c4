/* PRIMOS's command level: a few commands of its own, the programs in /swt/cmdnc0, and otherwise the world's shell. */
#pragma once
#include "../machine/arguments.h"

/* False if the command failed, which has then been said. */
bool obey(const char *line);

/* CP$ and COMLV$ */
Entry obey_line, new_command_level;
