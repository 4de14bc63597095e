#pragma once

#include <memory>
#include <queue>
#include <set>

#include "algebra/search.hpp"
#include "polynomials/multivariate.hpp"
#include "quadloop/problem.hpp"

namespace quadloop {

/// Solutions of polynomial equations, roughly the smallest first.
class PointSearch {
 public:
  PointSearch(std::vector<Polynomial> equations, std::size_t variables, Domain domain,
              Search& search);

  /// Gives up once it has made so many guesses, in this call and the earlier ones.
  std::optional<Point> next(std::size_t guesses);
  /// Whether `next` has given every solution that there is.
  bool is_exhausted() const { return open_.empty(); }

 private:
  struct Node;
  /// One way on from a node: its `index`-th case or value.
  struct Entry {
    std::size_t cost, age, index;
    std::shared_ptr<Node> node;
    bool operator<(const Entry& other) const {
      return cost != other.cost ? cost > other.cost : age < other.age;
    }
  };

  void open(Node node, std::size_t cost);
  bool simplify(Node& node) const;
  bool solve_linear(Node& node, Polynomial equation) const;
  bool choose_cases(Node& node);
  void consult_quadric_solver(Node& node);
  Point point_at(const Node& leaf) const;

  std::size_t variables_;
  Domain domain_;
  std::size_t guesses_ = 0;
  Search& search_;
  std::priority_queue<Entry> open_;
  std::size_t age_ = 0;
  std::set<Point> found_;
};

}  // namespace quadloop
