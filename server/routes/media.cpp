#include <fcntl.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <memory>

#include "library/folders/names.h"
#include "server/http/byte_range.h"
#include "server/problem.h"
#include "server/routes/route.h"
#include "server/text.h"
#include "store/file.h"

namespace cueseek::server {
namespace {

constexpr std::pair<std::string_view, std::string_view> media_types[] = {
    {"mp4", "video/mp4"},        {"m4v", "video/mp4"},       {"webm", "video/webm"},
    {"mkv", "video/x-matroska"}, {"mov", "video/quicktime"}, {"avi", "video/x-msvideo"},
    {"wmv", "video/x-ms-wmv"},   {"flv", "video/x-flv"},     {"mpg", "video/mpeg"},
    {"mpeg", "video/mpeg"},      {"m2ts", "video/mp2t"},     {"ts", "video/mp2t"},
    {"ogv", "video/ogg"},        {"m4a", "audio/mp4"},       {"m4b", "audio/mp4"},
    {"mka", "audio/x-matroska"}, {"mp3", "audio/mpeg"},      {"opus", "audio/ogg"},
    {"ogg", "audio/ogg"},        {"oga", "audio/ogg"},       {"flac", "audio/flac"},
    {"wav", "audio/wav"},        {"aac", "audio/aac"}};

std::string_view media_type_of(std::string_view path) {
  const std::string extension = folders::extension_of(path);
  for (const auto& [known, type] : media_types) {
    if (known == extension) return type;
  }
  return "application/octet-stream";
}

struct OpenMedia {
  store::File file;
  std::uint64_t size = 0;
  std::string etag;
};

OpenMedia open_media(const Video& video) {
  const auto missing = [&](const char* why) {
    return Error(ErrorCode::not_found, "the video " + in_quotes(video.id) + why);
  };
  if (video.media_path.empty()) throw missing(" has no media file beside its subtitles");
  // Without O_NONBLOCK, a pipe that has taken the file's place would hold the thread for good.
  store::File file(::open(video.media_path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK));
  if (!file.is_open() && errno != ENOENT && errno != ENOTDIR) {
    store::throw_system_error("cannot open " + video.media_path);
  }
  struct stat status {};
  if (!file.is_open() || ::fstat(file.descriptor(), &status) != 0 || !S_ISREG(status.st_mode)) {
    throw missing(" has lost its media file since it was indexed");
  }
  return {std::move(file), static_cast<std::uint64_t>(status.st_size),
          '"' + std::to_string(status.st_size) + '-' + std::to_string(status.st_mtim.tv_sec) + '-' +
              std::to_string(status.st_mtim.tv_nsec) + '"'};
}

// A client that holds part of an older file gets the whole of the new one.
std::optional<ByteRange> range_to_send(const Request& request, const OpenMedia& media) {
  const std::string_view held = request.header("If-Range");
  if (!held.empty() && held != media.etag) return std::nullopt;
  return requested_range(request.header("Range"), media.size);
}

Reply unsatisfiable_range(std::uint64_t size) {
  Reply reply = problem_reply(
      Problem(416, "range_not_satisfiable",
              "the range holds none of the file's " + std::to_string(size) + " bytes"));
  reply.headers.emplace_back("Content-Range", "bytes */" + std::to_string(size));
  return reply;
}

Reply get_media(const Call& call) {
  const Video video = call.library.video(call.video);
  const auto media = std::make_shared<const OpenMedia>(open_media(video));
  const std::optional<ByteRange> range = range_to_send(call.request, *media);
  if (range && range->length == 0) return unsatisfiable_range(media->size);

  const ByteRange part = range.value_or(ByteRange{0, media->size});
  Reply reply{.status = range ? 206 : 200,
              .content_type = media_type_of(video.media_path),
              .headers = {{"Accept-Ranges", "bytes"},
                          {"ETag", media->etag},
                          {"Cache-Control", "private, no-cache"}}};
  if (range) {
    reply.headers.emplace_back("Content-Range", "bytes " + std::to_string(part.first) + '-' +
                                                    std::to_string(part.first + part.length - 1) +
                                                    '/' + std::to_string(media->size));
  }
  reply.source.length = part.length;
  reply.source.read = [media, part](std::uint64_t offset, std::span<char> out) -> std::size_t {
    return std::max<ssize_t>(0, ::pread(media->file.descriptor(), out.data(), out.size(),
                                        static_cast<off_t>(part.first + offset)));
  };
  return reply;
}

}  // namespace

Routes media_routes() {
  return {{"GET", "/v1/videos/{video}/media", Access::read_videos, get_media}};
}

}  // namespace cueseek::server
