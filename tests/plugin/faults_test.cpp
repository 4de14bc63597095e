// The drop-in against a model of the dialogue, while strace makes one of its system calls fail, or
// sends an interrupt there. Its answers may be fewer then, and never others.
#include <boost/test/unit_test.hpp>
#include <set>

#include "tests/plugin/fronts.hpp"
#include "tests/support/support.hpp"

namespace quadloop::test {
namespace {

/// Each scope holds bounds on z, and perhaps one equation. The model knows what every check is.
class Dialogue {
 public:
  explicit Dialogue(Generator& random) {
    for (int step = 0; step < 3; ++step) {
      say("(push)");
      scopes_.push_back(scopes_.back());
      bound(random.between(-3, 9));
      const long kind = step < 2 ? step : random.between(0, 2);
      if (kind == 0) check("(assert (= (* x x) (* 2 y y)))(assert (> y 0))", false);
      if (kind == 1) check("(assert (= (* x x) (+ 1 (* 61 y y))))(assert (> y 0))", true);
      if (kind == 2) check("(assert (= (* x x) 4))", true);
      say("(pop)");
      scopes_.pop_back();
      if (random.between(0, 1) == 0) bound(random.between(-9, 0));
      // These two are wrong if a command was lost, or if one came back.
      say("(push)");
      check("(assert (= (* x y) 0))(assert (= y 0))(assert (= z " + number(scopes_.back()) + "))",
            true);
      say("(pop)(push)");
      check("(assert (< z " + number(scopes_.back()) + "))", false);
      say("(pop)");
    }
  }

  std::string text =
      "(set-option :timeout 3000)(declare-const x Int)(declare-const y Int)(declare-const z Int)"
      "(assert (>= z (- 20)))";
  std::vector<std::string> replies;

 private:
  static std::string number(long value) {
    return value < 0 ? "(- " + std::to_string(-value) + ")" : std::to_string(value);
  }
  void say(const std::string& commands) { text += commands + "\n"; }
  void bound(long least) {
    say("(assert (>= z " + number(least) + "))");
    scopes_.back() = std::max(scopes_.back(), least);
  }
  void check(const std::string& assertions, bool is_sat) {
    say(assertions + "(check-sat)");
    replies.emplace_back(is_sat ? "sat" : "unsat");
    if (!is_sat) return;
    say("(eval (>= z " + number(scopes_.back()) + "))");
    replies.emplace_back("true");
  }

  std::vector<long> scopes_{-20};
};

bench::ProcessResult traced(const Dialogue& dialogue, const std::vector<std::string>& options) {
  // LeakSanitizer cannot run under a tracer.
  std::vector<std::string> command{"env", "ASAN_OPTIONS=detect_leaks=0", "strace"};
  command.insert(command.end(), options.begin(), options.end());
  command.insert(command.end(), {dropin_program(), "-in"});
  return bench::run_process(command, dialogue.text, {100, 0});
}

/// For each kind of system call, the numbers of those that come once the libraries are loaded.
std::map<std::string, std::vector<int>> calls_in(const Dialogue& dialogue) {
  const Scratch scratch;
  const std::string path = scratch.write("calls", "");
  const bench::ProcessResult result = traced(dialogue, {"-o", path});
  BOOST_REQUIRE_MESSAGE(split(result.out, '\n') == dialogue.replies, result.out << result.err);
  std::map<std::string, std::vector<int>> calls;
  std::map<std::string, int> seen;
  for (const std::string& line : split(read_file(path), '\n')) {
    const std::string name = line.substr(0, line.find('('));
    if (name.find(' ') != std::string::npos) continue;
    ++seen[name];
    if (seen.contains("pipe2")) calls[name].push_back(seen[name]);
  }
  return calls;
}

/// Returns how many replies were as expected.
std::size_t compare(const Dialogue& dialogue, const bench::ProcessResult& result, bool may_end) {
  const std::vector<std::string> lines = split(result.out, '\n');
  BOOST_REQUIRE_MESSAGE(!result.timed_out, result.out);
  std::size_t right = 0;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    // Plain Z3 too gives up a command in which it is interrupted, and the script is another then.
    if (may_end && lines[i].find("canceled\")") != std::string::npos) return right;
    if (may_end && lines[i].starts_with("(error \"quadloop-z3: cannot write")) return right;
    BOOST_REQUIRE_MESSAGE(i < dialogue.replies.size(), result.out);
    const bool has_no_model = dialogue.replies[i] == "true" && lines[i - 1] == "unknown";
    right += lines[i] == dialogue.replies[i] ? 1U : 0U;
    BOOST_REQUIRE_MESSAGE(lines[i] == dialogue.replies[i] || lines[i] == "unknown" || has_no_model,
                          "reply " << i << " in " << result.out << result.err);
  }
  BOOST_REQUIRE_MESSAGE(may_end || lines.size() == dialogue.replies.size(),
                        result.out << result.err);
  return right;
}

/// With QUADLOOP_TEST_SCALE at 50, that is every call.
template <class Test>
void at_some_calls(std::uint64_t seed, Test test) {
  Generator random(seed);
  const Dialogue dialogue(random);
  for (auto [name, numbers] : calls_in(dialogue)) {
    for (int round = 0; round < rounds(1) && !numbers.empty(); ++round) {
      const auto chosen = numbers.begin() + random.between(0, std::ssize(numbers) - 1);
      BOOST_TEST_CONTEXT(name << " number " << *chosen) { test(dialogue, name, *chosen); }
      numbers.erase(chosen);
    }
  }
}

std::vector<std::string> injecting(const std::string& call, const std::string& fault, int number) {
  return {"-o", "/dev/null",
          "-e", "trace=" + call,
          "-e", "inject=" + call + ":" + fault + ":when=" + std::to_string(number)};
}

}  // namespace

BOOST_AUTO_TEST_SUITE(faults_suite)

BOOST_AUTO_TEST_CASE(an_interrupt_at_any_call_changes_no_answer) {
  std::size_t right = 0;
  at_some_calls(1, [&](const Dialogue& dialogue, const std::string& call, int number) {
    right += compare(dialogue, traced(dialogue, injecting(call, "signal=INT", number)), true);
  });
  BOOST_CHECK_GT(right, 50U);
}

BOOST_AUTO_TEST_CASE(a_failure_of_any_call_changes_no_answer) {
  // The first cannot fail, and without memory no program goes on.
  const std::set<std::string> spared{"getpid", "exit_group", "close", "brk",
                                     "mmap",   "munmap",     "futex"};
  std::size_t right = 0;
  at_some_calls(2, [&](const Dialogue& dialogue, const std::string& call, int number) {
    if (spared.contains(call)) return;
    // The client's own pipes may be the ones that fail.
    const bool may_end = call == "read" || call == "write";
    right += compare(dialogue, traced(dialogue, injecting(call, "error=ENOMEM", number)), may_end);
  });
  BOOST_CHECK_GT(right, 50U);
}

BOOST_AUTO_TEST_SUITE_END()
}  // namespace quadloop::test
