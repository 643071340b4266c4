/* The built-in commands that PWB 1.0 added. */
#pragma once
#include <workbench.h>

/* control.c */
void do_if(Node *command, const Stage *stage);
void do_else(Node *command, const Stage *stage);
void do_test(Node *command, const Stage *stage);
void do_switch(Node *command, const Stage *stage);
void do_breaksw(Node *command, const Stage *stage);
void do_goto(Node *command, const Stage *stage);
void do_exit(Node *command, const Stage *stage);
void do_while(Node *command, const Stage *stage);
void do_end(Node *command, const Stage *stage);
void do_break(Node *command, const Stage *stage);

/* pump.c */
void do_pump(Node *command, const Stage *stage);
