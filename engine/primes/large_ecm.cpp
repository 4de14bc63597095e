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
thread_local std::uint64_t work_between_polls = 0;

int should_stop() {
  try {
    running_search->spend(work_between_polls);
    return 0;
  } catch (const Interrupted&) {
    return 1;
  }
}

/// The second stage polls rarely, and its steps grow with the root of this bound and about as
/// words^1.5. Under the first stage's bound there is no second stage.
std::uint64_t second_bound(std::uint64_t smooth_bound, std::uint64_t words) {
  constexpr std::uint64_t kMost = 100'000'000;
  const std::uint64_t length = (words + 7) / 8;
  return std::clamp<std::uint64_t>(kMost / length / length / length, 1, smooth_bound * 200);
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
    const std::uint64_t words = mpz_size(number_);
    running_search = &search;
    work_between_polls = std::max<std::uint64_t>(30, words * words / 5);
    // For divisors of 2^k + 1, GMP-ECM 7.0.5 would keep k in a global that all threads share.
    parameters_->repr = ECM_MOD_NOBASE2;
    // Setting up its transforms never polls, and takes seconds for a long number.
    constexpr std::uint64_t kMostWordsForTransforms = 30;
    parameters_->use_ntt = words <= kMostWordsForTransforms ? 1 : 0;
    parameters_->stop_asap = should_stop;
    parameters_->param = ECM_PARAM_SUYAMA;  // the faster batch modes never poll
    mpz_set_ui(parameters_->sigma, 6 + search.random_below(1U << 31));
    mpz_set_ui(parameters_->B2, second_bound(smooth_bound, words));
#ifdef __SANITIZE_ADDRESS__
    // GMP-ECM 7.0.5 leaks a few numbers in ell_curve_set_z on every call.
    const __lsan::ScopedDisabler known_leak;
#endif
    const int found = ecm_factor(divisor_, number_, static_cast<double>(smooth_bound), parameters_);
    if (found == ECM_ERROR) throw LimitExceeded("GMP-ECM failed, as it does when memory runs out");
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
