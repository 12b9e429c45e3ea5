// Runs the shipped studies for the findings.
#pragma once

#include <string>
#include <vector>

#include "experiments/findings/findings.h"
#include "experiments/findings/section.h"
#include "experiments/summary/cell_summary.h"

namespace nashlag {

/// One game, delay and observation. Cell m of `results` is method m at its chosen point, on fresh seeds.
struct Judged {
  std::string setting;
  Results results;
  std::vector<std::string> chosen;  ///< By method: the values of its grid.

  std::size_t methods() const { return chosen.size(); }
  const std::string& label(std::size_t method) const { return results.plan.factors[kMethod][method].label; }
  std::size_t method(const std::string& name) const;
  double number(const std::string& field) const { return results.plan.number(results.plan.cells[0], field); }
  Estimate distance(std::size_t method, Metric metric = kDistance) const {
    return median_of(final_values(results, method, metric));
  }
  /// Paired by seed.
  Estimate ratio(const std::string& a, const std::string& b, Metric metric = kDistance) const;
};

struct Tuned {
  std::string protocol;  ///< A sentence with the budget and the seeds.
  std::vector<Judged> settings;

  std::vector<Estimate> ratios(const std::string& a, const std::string& b) const;
  /// Every choice and its result.
  Table table() const;
};

class Lab {
 public:
  Lab(FindingsOptions options, const Catalog& catalog, Listener& listener = nobody());

  /// studies/NAME.json.
  Study read(const std::string& name, const std::vector<std::string>& overrides = {}) const;
  Results run(const std::string& name) const { return sweep(name).results; }
  Results run(const Study& study, const std::string& folder, bool report) const {
    return sweep(study, folder, report).results;
  }
  /// Runs the study, takes each method's best cell in each setting, and runs those again on other seeds.
  Tuned tune(const std::string& name) const;

  std::filesystem::path game_file(const std::string& name) const {
    return studies_ / ".." / "games" / (name + ".json");
  }
  const Catalog& catalog() const { return catalog_; }
  bool quick() const { return options_.quick; }

 private:
  Sweep sweep(const std::string& name) const;
  Sweep sweep(const Study& study, const std::string& folder, bool report) const;
  Judged judge(const Results& tuning, const std::vector<std::size_t>& cells, const std::string& folder) const;

  FindingsOptions options_;
  const Catalog& catalog_;
  Listener& listener_;
  std::filesystem::path studies_;
};

/// The cell of that method and delay. Throws if an edited study has none.
std::size_t cell_of(const Plan& plan, const std::string& method, const std::string& delay);

/// For example "16 seeds of 1000000 iterations".
std::string size_of(const Plan& plan);

}  // namespace nashlag
