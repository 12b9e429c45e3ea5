#include "experiments/report/script.h"
#include "experiments/summary/csv.h"

namespace nashlag {

Figure bar_figure(const std::string& name, const std::string& value_label, const std::vector<Bar>& bars) {
  std::vector<std::string> titles;
  std::string data = "bar,value\n";
  for (const Bar& bar : bars) {
    titles.push_back(bar.title);
    CsvRow(data).count(titles.size()).number(bar.value);
  }
  return Script(name)
      .label("value_label", value_label, 100)
      .texts("bar", titles)
      .finish("bars.gp", value_label, {}, data);
}

}  // namespace nashlag
