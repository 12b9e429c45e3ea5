// The command line: which options each command takes, and what it calls.
#include "nashlag/program.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <csignal>

#include "experiments/cli/arguments.h"
#include "experiments/cli/commands.h"
#include "experiments/cli/terminal.h"
#include "experiments/findings/findings.h"
#include "experiments/read/overrides.h"
#include "experiments/sweep/outputs.h"
#include "experiments/sweep/sweep.h"

namespace nashlag {
namespace {

namespace fs = std::filesystem;

class Program {
 public:
  Program(const char* invoked_as, const Catalog& catalog, Terminal& terminal)
      : catalog_(catalog),
        terminal_(terminal),
        app_("Bandit learning in continuous games with delayed feedback.", fs::path(invoked_as).filename()) {
    app_.set_version_flag("--version", fmt::format("nashlag {}", version()));
    app_.require_subcommand(0, 1);
    app_.footer(
        "Every command has its own --help, with an example.\nExit status: 0 done, 2 bad input, 1 anything "
        "else.");
    add_run();
    add_folder_commands();
    add_printing_commands();
    add_findings(0, "Reproduce the paper's figures, and judge its claims");
    add_findings(1, "Test the paper on other instances, and run the benchmark studies");
    add_findings(2, "Compare robust with its tuned rivals under noise, drift, mixed methods and more");
  }

  int run(int argc, const char* const* argv) {
    if (argc > 1 && argv[1][0] != '-' && actions_.count(argv[1]) == 0) {
      std::vector<std::string> names;
      for (const auto& [name, action] : actions_) names.push_back(name);
      throw InputError(fmt::format("there is no command \"{}\"; {}", argv[1], suggest(argv[1], names)));
    }
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& fault) {
      return app_.exit(fault) == 0 ? 0 : 2;
    }
    if (app_.get_subcommands().empty()) throw InputError("give a command\n" + app_.help());
    pin_simd(simd_);
    actions_.at(app_.get_subcommands().front()->get_name())();
    finish_standard_output();
    return 0;
  }

 private:
  CLI::App& add(const std::string& name, const std::string& summary, const std::string& example,
                std::function<void()> action) {
    actions_[name] = std::move(action);
    return *app_.add_subcommand(name, summary)
                ->footer(fmt::format("Example:\n  {} {} {}", app_.get_name(), name, example));
  }

  static void add_text(CLI::App& command, const std::string& name, const std::string& kind, std::string& value,
                       const std::string& meaning) {
    const auto not_empty = [](const std::string& text) { return text.empty() ? "must not be empty" : ""; };
    command.add_option(name, value, meaning)->type_name(kind)->check(not_empty)->required(name[0] != '-');
  }

  void add_simd(CLI::App& command) {
    add_text(command, "--simd", "NAME", simd_,
             "avx512, avx2, neon or portable (default: the best; the results are equal)");
  }

  void add_study(CLI::App& command) {
    add_text(command, "STUDY", "", path_, "A study file");
    command.add_option("--set", overrides_, "Replace the value at a dotted key with JSON; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
    add_simd(command);
  }

  void add_machine(CLI::App& command) {
    add_text(command, "--threads", "N", threads_,
             "Threads (default: OMP_NUM_THREADS, or this process's share of the cores)");
    add_text(command, "--memory", "SIZE", memory_,
             "Memory to stay within, such as 4G (default: 3/4 of what is free)");
    add_text(command, "--checkpoint-every", "SECONDS", checkpoint_every_,
             "How often to save the runs in flight, besides at a stop (default: 60; 0 for never)");
  }

  void add_run() {
    CLI::App& command = add("run", "Run a study, or the part that the output folder lacks",
                            "study.json --out out/long --set iterations=1e6 --set 'methods.0.step.scale=[1,3]'",
                            [this] { run_study(); });
    add_study(command);
    add_text(command, "--out", "DIR", out_, "The output folder (default: out/ and the study file's name)");
    add_machine(command);
    add_text(command, "--shard", "I/N", shard_, "Run part I of N, counted from 0; join the parts with merge");
    command.add_flag("--dry-run", dry_, "List the series read and the cells, and estimate time and memory");
    command.add_flag("--no-report", no_report_, "Write the tables, but no figures or report.html");
  }

  void add_folder_commands() {
    CLI::App& merge = add("merge", "Join the shards of one study", "out/shard-* --out out/whole", [this] {
      print_answer(merge_shards({folders_.begin(), folders_.end()}, out_, threads(), !no_report_, terminal_));
    });
    merge.add_option("DIR", folders_, "The shards' output folders")->type_name("")->required();
    merge.add_option("--out", out_, "The output folder")->type_name("DIR")->required();
    merge.add_flag("--no-report", no_report_, "Write the tables, but no figures or report.html");
    add_text(add("report", "Redraw the figures and report.html from stored results", "out/study",
                 [this] { redraw_report(path_, threads(), terminal_); }),
             "DIR", "", path_, "An output folder");
    add_text(add("init", "Copy the shipped games and studies into a folder", "my-studies",
                 [this] {
                   copy_shipped_studies(path_);
                   terminal_.tell(
                       fmt::format("{} now holds games/, studies/ and pages/; `{} reproduce` runs them there",
                                   path_, app_.get_name()));
                 }),
             "DIR", "", path_, "The folder; no file in it is replaced");
  }

  void add_printing_commands() {
    add_text(add("solve", "Print the certified equilibria of a game file", "games/thermal20.json",
                 [this] { print_equilibrium(path_, catalog_, terminal_); }),
             "GAME", "", path_, "A game file");
    CLI::App& trace = add("trace", "Print the iterations of one run, as JSON Lines",
                          "study.json --set seeds=1 --every 100", [this] {
                            const std::uint32_t every = read_every(every_);
                            print_trace(study(), every);
                          });
    add_study(trace);
    add_text(trace, "--every", "N", every_, "Print only every Nth iteration, and the last (default: 1)");
    add("list", "Show every game, set, method, delay and measure, with its keys", "| less",
        [this] { print_catalog(catalog_); });
    CLI::App& profile = add("profile", "Show where an iteration's time goes, for a study's first 12 cells",
                            "study.json --set iterations=1e5",
                            [this] { print_profile(study(), out_.empty() ? "out/profile" : out_, terminal_); });
    add_study(profile);
    add_text(profile, "--out", "DIR", out_, "The folder for the pictures (default: out/profile)");
  }

  void add_findings(std::size_t page, const std::string& summary) {
    CLI::App& command = add(kPages[page].first, summary, "--quick", [this, page] {
      if (find_launcher().tasks > 1)
        terminal_.warn("only `run` shares its work between a launcher's tasks; each runs alone");
      const fs::path runs = !runs_.empty() ? runs_ : quick_ ? "out/quick" : "out";
      const fs::path pages = !out_.empty() ? fs::path(out_) : quick_ ? runs / "results" : "results";
      write_findings(page, {path_, runs, pages, quick_, resources()}, catalog_, terminal_, print_verdicts);
    });
    command.add_flag("--quick", quick_, "Few seeds and iterations, to try it out; writes under out/quick");
    add_text(command, "--out", "DIR", out_, "For the verdicts and figures (default: results)");
    add_text(command, "--runs", "DIR", runs_, "For the stored runs and each study's report (default: out)");
    add_text(command, "--studies", "DIR", path_,
             "The study files (default: studies/ as init makes it, or the shipped ones)");
    add_machine(command);
    add_simd(command);
  }

  Resources resources() const {
    return {read_threads(threads_), read_memory(memory_), read_checkpoint_every(checkpoint_every_)};
  }
  std::size_t threads() const { return fitted_to_machine(resources(), Cluster(), terminal_).threads; }

  Study study(const Cluster& cluster = Cluster()) const {
    const Shard shard = read_shard(shard_);
    Study study = read_study(path_, overrides_, catalog_, terminal_,
                             fitted_to_machine(resources(), cluster, nobody()).memory);
    study.plan.shard = shard;
    study.plan.command = run_command(app_.get_name(), path_, overrides_);
    return study;
  }

  void run_study() {
    const Shard shard = read_shard(shard_);
    if (out_.empty()) {
      out_ = "out" / fs::path(path_).stem();
      if (shard.count > 1) out_ += fmt::format("-shard-{}", shard.index);
    }
    const std::unique_ptr<Cluster> cluster = join_cluster({out_, shard}, terminal_);
    if (!cluster->is_head()) {
      assist_stages([&] { return study(*cluster); }, fitted_to_machine(resources(), *cluster, terminal_),
                    *cluster, terminal_);
    } else if (dry_) {
      dry_run(study(*cluster), out_, fitted_to_machine(resources(), *cluster, terminal_), terminal_);
    } else {
      print_answer(run_sweep(study(*cluster), {out_, resources(), !no_report_}, *cluster, terminal_));
    }
  }

  const Catalog& catalog_;
  Terminal& terminal_;
  CLI::App app_;
  std::map<std::string, std::function<void()>> actions_;
  std::string path_, out_, runs_, threads_, memory_, shard_, simd_, every_, checkpoint_every_;
  std::vector<std::string> overrides_, folders_;
  bool dry_ = false;
  bool no_report_ = false;
  bool quick_ = false;
};

}  // namespace

int run_program(int argc, const char* const* argv, const Catalog& catalog) {
  // A limit on file size then shows as a failed write, like a full disk.
  std::signal(SIGXFSZ, SIG_IGN);
  Terminal terminal;
  try {
    return Program(argc > 0 ? argv[0] : "nashlag", catalog, terminal).run(argc, argv);
  } catch (const InputError& fault) {
    terminal.tell(fmt::format("error: {}", fault.what()));
    return 2;
  } catch (const std::bad_alloc&) {
    terminal.tell(
        "error: out of memory; finished runs are stored, so try again with a lower --memory or --threads");
  } catch (const std::exception& fault) {
    terminal.tell(fmt::format("error: {}", fault.what()));
  }
  return 1;
}

}  // namespace nashlag
