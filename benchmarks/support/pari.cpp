#include "benchmarks/support/pari.hpp"

#include <algorithm>
#include <sstream>
#include <stdexcept>

#include "benchmarks/support/process.hpp"

namespace quadloop::bench {

std::vector<std::string> run_pari(const std::string& script, double limit_seconds) {
  const ProcessResult result = run_process({"gp", "-q", "-f", "-s", "512M", "-D", "nbthreads=1"},
                                           script, {limit_seconds, 4096});
  if (result.status == 127)
    throw std::runtime_error("gp was not found; install PARI/GP (Debian: pari-gp)");
  if (result.status != 0 || !result.err.empty())
    throw std::runtime_error("gp failed: " + (result.timed_out ? "out of time" : result.err));
  std::vector<std::string> lines;
  std::istringstream out(result.out);
  for (std::string line; std::getline(out, line);) lines.push_back(line);
  return lines;
}

std::string pari_matrix(const Matrix& matrix) {
  std::string text = "Mat([";
  for (std::size_t i = 0; i < matrix.rows(); ++i) {
    for (std::size_t j = 0; j < matrix.columns(); ++j)
      text += (j > 0 ? "," : i > 0 ? ";" : "") + matrix(i, j).str();
  }
  return text + "])";
}

std::vector<PariTiming> time_in_pari(const std::vector<std::string>& expressions,
                                     const std::string& summary, int cut_off_seconds) {
  // gp's clock counts milliseconds, so a call is repeated until 20 have passed. qfsolve fails on
  // some of its random choices, so a failed call is made again, free of charge.
  std::string script = "once(f) = for (i = 1, 20, my(t = getwalltime()); iferr(return([alarm(" +
                       std::to_string(cut_off_seconds) +
                       ", f()), t]), e, alarm(0); if (i == 20, return([e, 0]))));\n"
                       "timed(f) = my(n = 1, [r, t] = once(f)); "
                       "if (type(r) == \"t_ERROR\", print(\"0 0 \", errname(r)); return); "
                       "while (getwalltime() - t < 20, iferr(f(), e, 0); n++); "
                       "print(getwalltime() - t, \" \", n, \" \", " +
                       summary + ");\n";
  for (const std::string& expression : expressions) script += "timed(() -> " + expression + ");\n";
  std::vector<PariTiming> timings;
  for (const std::string& line :
       run_pari(script, static_cast<double>(expressions.size()) * (cut_off_seconds + 2) + 10)) {
    double milliseconds = 0;
    double calls = 0;
    PariTiming timing;
    std::istringstream(line) >> milliseconds >> calls >> timing.summary;
    timing.finished = calls > 0;
    timing.failed = !timing.finished && timing.summary != "e_ALARM";
    timing.seconds = timing.finished ? milliseconds / 1000 / calls : cut_off_seconds;
    timings.push_back(timing);
  }
  if (timings.size() != expressions.size())
    throw std::runtime_error("gp did not answer every problem");
  if (!timings.empty() && std::ranges::all_of(timings, &PariTiming::failed))
    throw std::runtime_error("gp failed on every problem, with " + timings[0].summary);
  return timings;
}

}  // namespace quadloop::bench
