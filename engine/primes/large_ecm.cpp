#include "primes/large_ecm.hpp"

#include <ecm.h>

#include <algorithm>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#endif

#include "algebra/flint.hpp"

namespace quadloop {
namespace {

// GMP-ECM's stop callback takes no argument, so the search reaches it through the thread.
thread_local const Search* running_search = nullptr;

int should_stop() {
  try {
    running_search->spend(30);
    return 0;
  } catch (const Interrupted&) {
    return 1;
  }
}

class Run {
 public:
  explicit Run(const Integer& n) {
    mpz_inits(number_, divisor_, nullptr);
    fmpz_get_mpz(number_, raw(n));
    ecm_init(parameters_);
  }
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() {
    ecm_clear(parameters_);
    mpz_clears(number_, divisor_, nullptr);
  }

  Integer try_curve(std::uint64_t smooth_bound, Search& search) {
    // The second stage polls rarely, so its length is capped.
    constexpr std::uint64_t kMaxSecondBound = 100'000'000;
    running_search = &search;
    parameters_->stop_asap = should_stop;
    parameters_->param = ECM_PARAM_SUYAMA;  // the faster batch modes never poll
    mpz_set_ui(parameters_->sigma, 6 + search.random_below(1U << 31));
    mpz_set_ui(parameters_->B2, std::min(smooth_bound * 200, kMaxSecondBound));
#ifdef __SANITIZE_ADDRESS__
    // GMP-ECM 7.0.5 leaks a few numbers in ell_curve_set_z on every call.
    const __lsan::ScopedDisabler known_leak;
#endif
    const int found = ecm_factor(divisor_, number_, static_cast<double>(smooth_bound), parameters_);
    return found > 0 ? flint_result(fmpz_set_mpz, divisor_) : Integer(1);
  }

 private:
  mpz_t number_{};
  mpz_t divisor_{};
  ecm_params parameters_{};
};

}  // namespace

Integer large_ecm(const Integer& n, std::uint64_t smooth_bound, Search& search) {
  for (;;) {
    search.poll();
    Integer divisor = Run(n).try_curve(smooth_bound, search);
    if (divisor == n) {
      smooth_bound = smooth_bound / 2 + 10;  // every factor showed at once
    } else if (divisor.is_one()) {
      smooth_bound += floor_sqrt(smooth_bound).residue(1U << 31);
    } else {
      return divisor;
    }
  }
}

}  // namespace quadloop
