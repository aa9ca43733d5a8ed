#include "upper/search/bandit.h"

#include <math.h>

#define EVEN_PART 0.3
#define MEMORY 0.3 /* results fade over this part of all the work so far */

/* The arm that would be the first to earn its cost. */
int aw_bandit_choose(aw_bandit *bandit, const double *costs, int count) {
  double rates = 0, soonest = INFINITY;
  int open = 0, chosen = 0;
  bandit->count = count;
  for (int arm = 0; arm < count; arm++) {
    rates += bandit->share[arm] = costs[arm] > 0 ? bandit->gain[arm] / (bandit->work[arm] + 1) : 0;
    open += costs[arm] > 0;
  }
  for (int arm = 0; arm < count; arm++) {
    if (costs[arm] <= 0)
      continue;
    bandit->share[arm] =
        EVEN_PART / open + (1 - EVEN_PART) * (rates > 0 ? bandit->share[arm] / rates : 1.0 / open);
    double wait = (costs[arm] / 2 - bandit->credit[arm]) / bandit->share[arm];
    if (wait < soonest)
      soonest = wait, chosen = arm;
  }
  return chosen;
}

void aw_bandit_report(aw_bandit *bandit, int arm, double gain, uint64_t work) {
  double spent = (double)work + 1, fade = exp(-spent / (MEMORY * (bandit->total += spent)));
  for (int other = 0; other < bandit->count; other++) {
    bandit->gain[other] *= fade * fade;
    bandit->work[other] *= fade;
    bandit->credit[other] += bandit->share[other] * spent;
  }
  bandit->gain[arm] += gain;
  bandit->work[arm] += spent;
  bandit->credit[arm] -= spent;
}
