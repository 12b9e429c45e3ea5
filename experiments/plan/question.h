// What a study asks of its runs. It is read from the plan's resolved study, so stored results can answer it
// too.
#pragma once

#include <functional>

#include "experiments/plan/exhibits.h"

namespace nashlag {

inline const std::vector<std::string> kQuestionKeys = {"tune",   "rank_by", "claims",    "figures",
                                                       "tables", "about",   "reproduces"};

/// With "tune", claims, figures and tables speak of the cells of the second stage.
struct Question {
  std::size_t fresh_seeds = 0;  ///< 0 without "tune".
  Measure choose_by;            ///< Within a grid.
  Measure rank_by;
  std::set<std::size_t> yardsticks;  ///< The method entries that are shown, but take no rank.
  std::vector<std::string> about;    ///< Paragraphs.
  bool reproduces = false;           ///< Whether the claims are someone else's.
  std::vector<Claim> claims;
  std::vector<AskedFigure> figures;
  std::vector<AskedTable> tables;

  bool tuned() const { return fresh_seeds > 0; }
  bool ranks(const Level& method) const { return !yardsticks.contains(method.entry); }
};

/// Distance misleads in a game with several equilibria or none. So unless the study says what to rank by, its
/// report leads with the Nash gap.
bool wants_gap_ranking(const Plan& plan);

/// Throws an `InputError` that names `file`.
Question read_question(const Plan& plan, const std::string& file);

/// Takes the claims, figures and tables that cannot be read out of the plan's study, but for the lists that are
/// `spared`. Returns what it took, as in "2 claims".
std::vector<std::string> drop_unreadable(Plan& plan, const std::string& file,
                                         const std::function<bool(const std::string&)>& spared);

}  // namespace nashlag
