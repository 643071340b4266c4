/* Faults and signals. We resolve links and carry out some instructions; the rest become conditions. */
#pragma once

void faults_start(void);
