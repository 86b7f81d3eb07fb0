#pragma once

#include <string>
#include <string_view>

#include "server/http/message.h"

namespace cueseek::testing {

/// A request without headers that is handed to a dispatcher with no socket between. The texts must
/// outlive it.
class DirectRequest final : public server::Request {
 public:
  DirectRequest(std::string_view method, std::string_view target, std::string_view body = {})
      : method_(method), target_(target), body_(body) {}

  [[nodiscard]] std::string_view method() const override { return method_; }
  [[nodiscard]] std::string_view target() const override { return target_; }
  [[nodiscard]] std::string_view header(const char* /*name*/) const override { return {}; }
  std::string read_body() override { return std::string(body_); }

 private:
  std::string_view method_;
  std::string_view target_;
  std::string_view body_;
};

}  // namespace cueseek::testing
