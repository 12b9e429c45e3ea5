#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

namespace nashlag {

/// The paper's P_J: the actions whose costs are awaited, and the costs that wait for a neighbour.
class CostCache {
 public:
  struct Ticket {
    std::vector<double> note;
    std::optional<double> cost = {};
    bool before_settled = false;  ///< Its own residual is formed, or never will be.
    bool after_settled = false;   ///< So is that of the next ticket.
  };

  struct Formed {
    std::uint64_t origin;
    double signal;
    std::vector<double> note;
  };

  explicit CostCache(bool residual) : residual_(residual) {}

  std::map<std::uint64_t, Ticket>& tickets() { return tickets_; }

  void issue(std::uint64_t k, std::vector<double> note) {
    tickets_[k] = {std::move(note), std::nullopt, !residual_ || !tickets_.contains(k - 1), !residual_};
  }

  bool awaits(std::uint64_t k) const { return tickets_.contains(k) && !tickets_.at(k).cost; }

  /// Returns the signals that this cost completes.
  std::vector<Formed> report(std::uint64_t k, double cost) {
    tickets_.at(k).cost = cost;
    std::vector<Formed> formed;
    if (!residual_) formed.push_back({k, cost, tickets_.at(k).note});
    for (const std::uint64_t origin : {k, k + 1}) {
      if (!residual_ || !has_cost(origin) || !has_cost(origin - 1)) continue;
      Ticket& later = tickets_.at(origin);
      Ticket& earlier = tickets_.at(origin - 1);
      formed.push_back({origin, *later.cost - *earlier.cost, later.note});
      later.before_settled = earlier.after_settled = true;
    }
    forget_around(k);
    return formed;
  }

  void abandon(std::uint64_t k) {
    tickets_.erase(k);
    if (tickets_.contains(k - 1)) tickets_.at(k - 1).after_settled = true;
    if (tickets_.contains(k + 1)) tickets_.at(k + 1).before_settled = true;
    forget_around(k);
  }

 private:
  bool has_cost(std::uint64_t k) const { return tickets_.contains(k) && tickets_.at(k).cost; }

  void forget_around(std::uint64_t k) {
    for (const std::uint64_t near : {k - 1, k, k + 1}) {
      if (has_cost(near) && tickets_.at(near).before_settled && tickets_.at(near).after_settled)
        tickets_.erase(near);
    }
  }

  bool residual_;
  std::map<std::uint64_t, Ticket> tickets_;
};

}  // namespace nashlag
