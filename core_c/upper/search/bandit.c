#include "upper/search/bandit.h"

#include <math.h>

#define MEMORY 0.3  /* work fades over this part of all work so far, and gains twice as fast */
#define FAIR_GAIN 3 /* over all work so far: what the arms must beat to take half of it from the prior */
#define LEAST_PRIOR_PART 0.4

/* The arm that would be the first to earn its cost. */
int aw_bandit_choose(aw_bandit *bandit, const double *costs, int count) {
  double rates = 0, priors = 0, best_rate = 0, soonest = INFINITY;
  int chosen = 0;
  bandit->count = count;
  for (int arm = 0; arm < count; arm++) {
    rates += bandit->share[arm] = costs[arm] > 0 ? bandit->gain[arm] / (bandit->work[arm] + 1) : 0;
    best_rate = fmax(best_rate, bandit->share[arm]);
    priors += sqrt(costs[arm]);
  }
  double earned = (1 - LEAST_PRIOR_PART) * best_rate / (best_rate + FAIR_GAIN / (bandit->total + 1));
  for (int arm = 0; arm < count; arm++) {
    if (costs[arm] <= 0)
      continue;
    bandit->share[arm] =
        (1 - earned) * sqrt(costs[arm]) / priors + (rates > 0 ? earned * bandit->share[arm] / rates : 0);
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
