// Z3's statistics count from the start of its process. When a new Z3 takes over, the client must
// not see them fall: Verus subtracts one count of resources from the next.
#pragma once

#include <cstdint>
#include <map>
#include <string>

namespace quadloop::dropin {

class Counts {
 public:
  /// Z3's reply to `(get-info :rlimit)` or `(get-info :all-statistics)`, as the client is to see
  /// it.
  std::string shown(const std::string& reply);
  /// A new Z3 counts on from what the client has seen.
  void carry_over() { carried_ = seen_; }
  bool carries_any() const { return !carried_.empty(); }

 private:
  /// By keyword, in Z3's spelling.
  std::map<std::string, std::string> seen_, carried_;
};

}  // namespace quadloop::dropin
