#include "base/error.hpp"
#include "base/text.hpp"
#include "commands/fetch/paged_layer.hpp"
#include "model/geometry/geodesy.hpp"

#include <nlohmann/json.hpp>

#include <algorithm>
#include <set>
#include <sstream>

namespace sitehazard {
namespace {

class ArcGisLayer final : public PagedLayer {
public:
    ArcGisLayer(Download& download, const FeatureRequest& request, ArcGisAddress address)
        : PagedLayer(download, request, FeaturePages::Format::esri_json), address_(std::move(address)) {}

    std::size_t count() override {
        std::size_t total = 0;
        download_.get_json(query("returnCountOnly=true"),
                           [&total](const nlohmann::json& answer) { total = answer.at("count"); });
        return total;
    }

private:
    [[nodiscard]] std::string token() const { return address_.token.empty() ? "" : "&token=" + address_.token; }

    /// `range` narrows the address's own filter.
    [[nodiscard]] std::string query(const std::string& rest, const std::string& range = {}) const {
        std::string where = address_.where.empty() ? "1=1" : address_.where;
        if (!range.empty()) {
            where = address_.where.empty() ? range : fmt::format("({}) AND {}", where, range);
        }
        return fmt::format("{}/query?where={}{}&geometry={}&geometryType=esriGeometryEnvelope&inSR=4326"
                           "&spatialRel=esriSpatialRelIntersects&{}&f=json{}",
                           address_.layer, url_encoded(where), address_.filters, box_parameter(), rest, token());
    }

    void read_pages() override {
        constexpr std::size_t largest_page = 5000;
        bool paginates = false;
        download_.get_json(address_.layer + "?f=json" + token(), [&](const nlohmann::json& layer) {
            size_ = PageSize(std::clamp<std::size_t>(layer.value("maxRecordCount", 1000), 1, largest_page));
            paginates = layer.value("/advancedQueryCapabilities/supportsPagination"_json_pointer, false);
            // A MapServer does not name its id field, but marks it by its type.
            for (const nlohmann::json& field : layer.at("fields")) {
                if (field.at("type") == "esriFieldTypeOID") {
                    pages_.id_field = field.at("name");
                }
            }
            if (pages_.id_field.empty()) {
                pages_.id_field = layer.at("objectIdField");
            }
        });
        std::string wanted = fmt::format("outFields=*&returnGeometry=true&outSR={}", pages_.epsg);
        if (request_.tolerance > 0) {
            wanted += fmt::format("&maxAllowableOffset={:.6f}",
                                  request_.tolerance / (pages_.epsg == 4326 ? metres_in_degree : 1));
        }
        paginates ? read_by_offset(wanted) : read_by_id(wanted);
    }

    /// A page may be short, or even empty, and still not be the last.
    void read_by_offset(const std::string& wanted) {
        const std::size_t furthest = 4 * total_ + 10 * size_.get(); // for a service that never says that it is done
        for (std::size_t offset = 0; offset < furthest;) {
            const std::string from =
                fmt::format("{}&orderByFields={}&resultOffset={}", wanted, url_encoded(pages_.id_field), offset);
            std::size_t asked = 1;
            const Page got = page(query(from), [&] {
                asked = size_.get();
                return query(fmt::format("{}&resultRecordCount={}", from, asked));
            });
            offset += got.features > 0 ? got.features : asked;
            if (!got.more && (got.features == 0 || offset >= total_)) {
                return;
            }
        }
    }

    /// Such a service sends a range in no stated order, so one that it cuts short is asked for again in smaller ones.
    void read_by_id(const std::string& wanted) {
        std::vector<std::int64_t> ids;
        download_.get_json(query("returnIdsOnly=true"), [&ids](const nlohmann::json& answer) {
            ids = answer.at("objectIds").is_null() ? std::vector<std::int64_t>{}
                                                   : answer.at("objectIds").get<std::vector<std::int64_t>>();
        });
        std::sort(ids.begin(), ids.end());
        for (std::size_t first = 0; first < ids.size();) {
            std::size_t end = 0;
            const auto url = [&] {
                end = std::min(first + size_.get(), ids.size());
                return query(wanted, fmt::format("{0}>={1} AND {0}<={2}", pages_.id_field, ids[first], ids[end - 1]));
            };
            // A cached page may be of a range that shrank, so only its count shows that it is whole.
            const Page got = page(url(), url);
            if (got.features >= end - first || !size_.shrink()) {
                first = end;
            }
        }
    }

    ArcGisAddress address_;
};

} // namespace

ArcGisAddress read_arcgis_address(const std::string& option, const std::string& typed) {
    // Those that choose features, and those that only shape the answer, which fetch sets itself.
    static const std::set<std::string> filters{"objectids",      "time",      "timerelation", "gdbversion",
                                               "historicmoment", "sqlformat", "text"};
    static const std::set<std::string> shaping{
        "f",          "outfields",       "outsr",     "insr", "geometrytype", "units", "orderbyfields",
        "spatialrel", "featureencoding", "resulttype"};
    const std::size_t mark = std::min(typed.find('?'), typed.size());
    ArcGisAddress address{.layer = read_base_url(option, typed.substr(0, std::min(mark, typed.find('#'))))};
    std::string& layer = address.layer;
    layer.resize(layer.size() - (lower(layer).ends_with("/query") ? 6 : 0));
    if (layer.find_first_not_of("0123456789", layer.rfind('/') + 1) != std::string::npos) {
        throw JobError("{}: give the address of one ArcGIS layer. It ends in a number, as in .../FeatureServer/0.",
                       option);
    }
    std::istringstream parameters(typed.substr(std::min(mark + 1, typed.size())));
    for (std::string parameter; std::getline(parameters, parameter, '&');) {
        const std::size_t equals = std::min(parameter.find('='), parameter.size());
        const std::string name = parameter.substr(0, equals);
        const std::string written = parameter.substr(std::min(equals + 1, parameter.size()));
        const std::string decoded = url_decoded(written);
        const std::string value(trim(decoded));
        const std::string key = lower(name);
        // The service's own query form sends every parameter, most of them blank or false.
        if (value.empty() || value == "false" || value == "none" || shaping.contains(key) ||
            key.starts_with("return")) {
            continue;
        }
        if (key == "token") {
            address.token = written;
        } else if (key == "where") {
            address.where = name_key(value) == "1=1" ? "" : value;
        } else if (filters.contains(key)) {
            address.filters += fmt::format("&{}={}", name, url_encoded(value));
        } else {
            address.unused.push_back(name);
        }
    }
    return address;
}

Fetched fetch_arcgis(Download& download, const FeatureRequest& request, const Service& service,
                     const ArcGisAddress& address) {
    const std::string filter = (address.where.empty() ? "" : "&where=" + url_encoded(address.where)) + address.filters;
    Fetched fetched = ArcGisLayer(download, request, address)
                          .fetch(service, address.layer + (filter.empty() ? "" : "/query?" + filter.substr(1)));
    if (!filter.empty()) {
        fetched.notes.push_back(fmt::format("It holds only the features that pass {}.", url_decoded(filter.substr(1))));
    }
    if (!address.unused.empty()) {
        fetched.notes.push_back(
            fmt::format("Of its address, these were not used: {}. The area is that of --bbox.", join(address.unused)));
    }
    return fetched;
}

std::size_t count_arcgis(Download& download, const std::string& url) {
    return ArcGisLayer(download, {.role = Role::sites}, {.layer = url}).count();
}

} // namespace sitehazard
