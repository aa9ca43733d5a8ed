/* Shares work among alternatives: by what each has gained lately for its work and, the smaller those gains,
 * by a prior that favours the costly ones, since the cheap ones are the first to run dry. */
#ifndef AW_BANDIT_H
#define AW_BANDIT_H

#include <stdint.h>

enum { AW_MOST_ARMS = 64 };

/* Starts zeroed. */
typedef struct {
  double gain[AW_MOST_ARMS], work[AW_MOST_ARMS]; /* both fade */
  double credit[AW_MOST_ARMS];                   /* work owed to the arm */
  double share[AW_MOST_ARMS];
  double total;
  int count;
} aw_bandit;

/* `costs` foretells the work of each arm; one that costs 0 is closed. At least one must be open. */
int aw_bandit_choose(aw_bandit *bandit, const double *costs, int count);
void aw_bandit_report(aw_bandit *bandit, int arm, double gain, uint64_t work);

#endif
