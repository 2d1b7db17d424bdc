/* Makes exit stop the compiler before a shared LLVM's static destructors run. A private LLVM has
 * none, and for it these do nothing.
 *
 * Exit handlers run newest first, and LLVM registers destructors as it loads and in mid-compile. So
 * Indium's handler is registered again whenever it may have been overtaken. */
#pragma once

/* For a thread that draws: if it calls exit, Indium's handler is the first to run. */
void exit_guard_this_thread(void);
/* Puts Indium's handler ahead of the destructors so far, for an exit from any other thread. */
void exit_guard_renew(void);
