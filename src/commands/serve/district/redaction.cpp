#include "commands/serve/district/redaction.hpp"

#include "base/text.hpp"

#include <algorithm>
#include <map>

namespace sitehazard {
namespace {

/// For the paths that the job does not name, such as those of a mosaic's tiles and of working files.
std::string without_other_folders(std::string text) {
    constexpr std::string_view delimiters = " \n\t\"'(),;";
    for (std::size_t at = text.find('/'); at != std::string::npos; at = text.find('/', at + 1)) {
        if (at == 0 || delimiters.find(text[at - 1]) != std::string_view::npos) {
            const std::size_t last = text.rfind('/', text.find_first_of(delimiters, at));
            text.erase(at, last > at ? last + 1 - at : 0);
        }
    }
    return text;
}

} // namespace

Redaction::Redaction(const Job& job, const std::string& result) {
    std::vector<std::string> paths{job.path, job.output, result};
    for (const LayerSource* source : job.sources()) {
        const std::vector<std::string> files = source->all_files();
        paths.insert(paths.end(), files.begin(), files.end());
    }
    std::map<std::string, std::string> all;
    for (const std::string& path : paths) {
        if (is_postgis(path) || path.find("://") != std::string::npos) {
            all[without_secrets(path)] = name_of(path);
        } else if (const std::size_t slash = path.rfind('/'); slash != std::string::npos && slash > 1) {
            all[path.substr(0, slash + 1)] = "";
        }
    }
    replacements_.assign(all.begin(), all.end());
    std::sort(replacements_.begin(), replacements_.end(),
              [](const auto& a, const auto& b) { return a.first.size() > b.first.size(); });
}

std::string Redaction::name_of(const std::string& path) {
    if (is_postgis(path)) {
        return "a database table";
    }
    return path.find("://") != std::string::npos ? "a web service" : name_of_file(path);
}

std::string Redaction::operator()(std::string text) const {
    text = without_secrets(std::move(text));
    for (const auto& [hidden, shown] : replacements_) {
        replace_all(text, hidden, shown);
    }
    return without_other_folders(std::move(text));
}

std::vector<Notice> Redaction::operator()(std::vector<Notice> notices) const {
    for (Notice& notice : notices) {
        notice.text = (*this)(std::move(notice.text));
    }
    return notices;
}

RunFacts Redaction::operator()(RunFacts run) const {
    run.job = name_of(run.job);
    for (LayerFacts& layer : run.layers) {
        std::transform(layer.files.begin(), layer.files.end(), layer.files.begin(), name_of);
    }
    run.notices = (*this)(std::move(run.notices));
    return run;
}

} // namespace sitehazard
