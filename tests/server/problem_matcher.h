#pragma once

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>
#include <ostream>
#include <string>

#include "tests/support/client.h"

namespace cueseek::testing {

using Json = nlohmann::json;

inline Json json_of(const Response& response) { return Json::parse(response.body); }

inline std::ostream& operator<<(std::ostream& out, const Response& response) {
  return out << response.status << " " << response.body.substr(0, 300);
}

/// Matches a problem document with this status and code, whose detail holds `words`.
inline auto is_problem(int status, const std::string& code, const std::string& words = "") {
  return ::testing::Truly([=](const Response& response) {
    if (response.status != status) return false;
    const Json problem = json_of(response);
    return response.header("content-type") == "application/problem+json" &&
           problem.at("status") == status && problem.at("code") == code &&
           problem.at("detail").get<std::string>().find(words) != std::string::npos;
  });
}

inline auto is_bad_request(const std::string& words = "") {
  return is_problem(400, "invalid_argument", words);
}

}  // namespace cueseek::testing
