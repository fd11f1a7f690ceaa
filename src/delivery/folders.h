/* What each command writes to the folder of --out. The program and the library share it. */
#ifndef LL_DELIVERY_FOLDERS_H
#define LL_DELIVERY_FOLDERS_H

#include "src/delivery/page.h"
#include "src/score/scoring.h"
#include "src/size/sizing.h"
#include "src/store/folder.h"

/* Fills in the claim of `run` or `solve` on the folder, and checks that it would succeed now. */
ll_status ll_claim_results(const ll_options *options, const char *folder,
                           const ll_scenario *scenario, ll_claim *claim, ll_error *error);

/* Tells the study's observer, if its journal holds finished work. */
void ll_announce_resuming(const ll_study *study);

/* Into a folder that is claimed and open. */
ll_status ll_save_results(const ll_order *order, const char *folder, const ll_results *results,
                          ll_error *error);

/* Check before the work, and save after it. Without --out these four do nothing. */
ll_status ll_check_scoring_folder(const ll_options *options, const ll_scoring *scoring,
                                  ll_error *error);
ll_status ll_save_scoring(const ll_order *order, const ll_scoring *scoring, ll_error *error);
ll_status ll_check_sizing_folder(const ll_sizing *sizing, ll_error *error);
ll_status ll_save_sizing(const ll_order *order, const ll_sizing *sizing, ll_error *error);

#endif
