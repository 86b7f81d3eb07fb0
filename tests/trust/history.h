#pragma once

#include <functional>
#include <string>
#include <vector>

#include "cueseek/library.h"
#include "tests/support/scratch_folder.h"

namespace cueseek::testing {

/// One of each kind of write, and what a library holds before and after each when nothing fails.
class History {
 public:
  struct Step {
    std::string name;
    std::function<void(Library&)> run;
    bool may_fail_once_stored = false;
    std::string before;  ///< As `contents_of` gives it.
    std::string after;
  };

  History();

  std::vector<Step> steps;

 private:
  ScratchFolder scratch_;
};

}  // namespace cueseek::testing
