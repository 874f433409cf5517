; Sleeps for a day, woken only at its end.
#define PERIODIC 0xc3
#define WAKES    1
#include "sleep.inc"
