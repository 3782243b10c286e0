#include "commands/run/standard_output.hpp"

#include "base/cancellation.hpp"
#include "base/files/mapped_scratch.hpp"

#include <fcntl.h>

#include <algorithm>
#include <cerrno>
#include <cstdlib>

namespace sitehazard {
namespace {

constexpr const char* passing_name = "/standard-output.csv";

} // namespace

StandardOutput::StandardOutput(DeliveryOptions& options) {
    if (options.output != "-") {
        return;
    }
    if (options.refresh || options.history) {
        throw JobError("{} needs a result that stays, and --output - keeps none. Name a file or a table.",
                       options.refresh ? "--refresh" : "--history");
    }
    std::string folder = temporary_folder_on_disk() + "/sitehazard-XXXXXX";
    if (mkdtemp(folder.data()) == nullptr) {
        fail_to_write(folder, errno);
    }
    folder_ = folder;
    options.output = folder_ + passing_name;
    options.is_passing = true;
}

StandardOutput::~StandardOutput() {
    if (std::error_code ignored; !folder_.empty()) {
        std::filesystem::remove_all(folder_, ignored);
    }
}

void StandardOutput::send(RunSummary& summary, const std::function<void(std::string_view)>& print) const {
    if (folder_.empty()) {
        return;
    }
    constexpr std::uint64_t piece = 1 << 16;
    const File file(folder_ + passing_name, O_RDONLY);
    const std::uint64_t size = file.size();
    for (std::uint64_t start = 0; start == 0 || start < size; start += piece) {
        stop_if_interrupted();
        std::string text;
        if (!file.is_open() || !file.read({start, std::min(piece, size - start)}, text)) {
            throw RunError("{}{} cannot be read back. Check that disk, or set TMPDIR to another.", folder_,
                           passing_name);
        }
        print(text);
    }
    summary.output = "standard output";
}

} // namespace sitehazard
