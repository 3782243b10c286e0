#include "commands/fetch/paged_layer.hpp"

#include "base/error.hpp"
#include "standards/country.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <filesystem>

namespace sitehazard {
namespace {

/// NZTM is the stored CRS of LINZ's outlines, and its axes cannot be swapped unnoticed.
int epsg_to_ask_for(const Box& area) {
    return country_at(area.centre()) == Country::new_zealand && area.min.x > 0 ? 2193 : 4326;
}

} // namespace

bool PageSize::shrink() {
    if (size_ == 1) {
        return false;
    }
    size_ /= 2;
    patience_ *= just_grown_ ? 2 : 1;
    successes_ = 0;
    just_grown_ = false;
    return true;
}

void PageSize::note_success() {
    just_grown_ = ++successes_ >= patience_ && size_ < most_;
    if (just_grown_) {
        size_ = std::min(most_, 2 * size_);
        successes_ = 0;
    }
}

PagedLayer::PagedLayer(Download& download, const FeatureRequest& request, FeaturePages::Format format)
    : download_(download), request_(request), pages_{.format = format,
                                                     .epsg = epsg_to_ask_for(download.options().area),
                                                     .unique_field = request.unique_field,
                                                     .area = download.area_for(request.role)} {}

std::string PagedLayer::box_parameter() const {
    const Box& box = pages_.area;
    return fmt::format("{:.6f},{:.6f},{:.6f},{:.6f}", box.min.x, box.min.y, box.max.x, box.max.y);
}

Fetched PagedLayer::fetch(const Service& service, const std::string& url) {
    Fetched fetched{.role = request_.role, .service = service, .urls = {download_.http().shown(url)}, .features = 0};
    const std::string& name = request_.name;
    const std::string path = download_.result_path(name + ".gpkg");
    for (int round = 0; (total_ = count()) > 0; ++round) {
        download_.log(fmt::format("{} has {} features of {} here.", service.name, total_, name));
        pages_.files.clear();
        received_ = 0;
        read_pages();
        std::filesystem::remove(path);
        const JoinedPages joined = join_pages(pages_, path, name);
        if (joined.received == total_) {
            fetched.files = {path};
            note_features(fetched, joined);
            return fetched;
        }
        for (const std::string& page : pages_.files) {
            std::filesystem::remove(page);
        }
        const std::string problem =
            fmt::format("{} counted {} {}, but sent {}.", service.name, total_, name, joined.received);
        if (round > 0) {
            throw RunError("{} The layer may be changing, or the service may limit a query: try a smaller --bbox.",
                           problem);
        }
        download_.log(problem + " Reading them again.");
    }
    std::filesystem::remove(path);
    return fetched;
}

PagedLayer::Page PagedLayer::page(const std::string& name, const std::function<std::string()>& url) {
    std::optional<Page> read;
    const auto look = [&read](const nlohmann::json& answer) {
        if (!answer.at("features").is_array()) {
            throw ValueError("the answer holds no list of features");
        }
        read = Page{answer.at("features").size(), answer.value("exceededTransferLimit", false)};
    };
    const std::string file =
        download_.cached(fmt::format("{} of {}", name, total_), ".json", [&](const std::string& temporary) {
            const std::string body = download_.get_json(
                Http::Query{.url = url, .ask_for_less = [this] { return size_.shrink(); }, .slow = slow_}, look);
            write_file(temporary, download_.http().without_keys(body), temporary);
            size_.note_success();
        });
    if (!read) {
        look(nlohmann::json::parse(read_file(file)));
    }
    const Page got = read.value_or(Page{});
    if (got.features > 0) {
        pages_.files.push_back(file);
    } else {
        std::filesystem::remove(file); // how far it reached depends on its size
    }
    constexpr std::size_t report_every = 20'000;
    if ((received_ + got.features) / report_every > received_ / report_every) {
        download_.log(fmt::format("Received {} of {}.", received_ + got.features, total_));
    }
    received_ += got.features;
    return got;
}

void note_features(Fetched& fetched, const JoinedPages& joined) {
    fetched.features = joined.received - joined.repeats;
    if (joined.repeats > 0) {
        fetched.notes.push_back(
            fmt::format("The service sent {} features, of which {} repeated others and were dropped.", joined.received,
                        joined.repeats));
    }
}

} // namespace sitehazard
