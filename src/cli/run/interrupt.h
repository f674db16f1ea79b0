/* SIGINT and SIGTERM as a request to stop at the next step. A second one ends the process. */
#ifndef CLI_RUN_INTERRUPT_H
#define CLI_RUN_INTERRUPT_H

/* From now on. It may be called again. */
void interrupt_watch(void);
/* The signal that asked to stop, or 0. */
int interrupt_signal(void);

#endif
