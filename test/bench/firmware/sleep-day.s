; Sleeps for a day, woken every second.
#define PERIODIC 0x63
#define WAKES    86400
#include "sleep.inc"
