/* The numbers that decide how fast QuickBB is, and never what it may claim. A "part" divides. */
#ifndef AW_QUICKBB_TUNING_H
#define AW_QUICKBB_TUNING_H

#include "base/tuning.h"

AW_TUNE(uint64_t, QUICKBB_SHORT_TURN_PART, 16, 1, 1000); /* of a turn, beyond the work of a run of min-fill */
AW_TUNE(uint64_t, QUICKBB_MEMORY_PART, 2, 2, 100); /* of the memory left, for the table of visited states */
AW_TUNE(uint64_t, QUICKBB_MOST_TABLE_BYTES, 512 << 20, 0, 1e10);

#endif
