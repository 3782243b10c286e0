#include "gis/geometry/wkb.hpp"

#include "base/cell.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "gis/gdal/support.hpp"
#include "gis/geometry/shape.hpp"

#include <ogr_api.h>
#include <ogr_geometry.h>

#include <array>
#include <charconv>

namespace sitehazard {
namespace {

class VertexMover final : public OGRDefaultGeometryVisitor {
public:
    VertexMover(const Projection& from, const Projection* to) : from_(&from), to_(to) {}

    using OGRDefaultGeometryVisitor::visit;
    void visit(OGRPoint* point) override {
        Point moved = from_->to_lonlat(Point{point->getX(), point->getY()});
        // A parcel across the date line stays in one piece.
        first_longitude_ = known(first_longitude_) ? first_longitude_ : moved.x;
        moved.x += 360 * std::round((first_longitude_ - moved.x) / 360);
        moved = to_ != nullptr ? to_->from_lonlat(moved) : moved;
        failed = failed || !is_finite(moved);
        point->setX(moved.x);
        point->setY(moved.y);
    }

    bool failed = false;

private:
    const Projection* from_;
    const Projection* to_;
    double first_longitude_ = no_value;
};

class RingWinder final : public OGRDefaultGeometryVisitor {
public:
    using OGRDefaultGeometryVisitor::visit;
    void visit(OGRPolygon* polygon) override {
        for (OGRLinearRing* ring : *polygon) {
            if ((ring->isClockwise() != 0) == (ring == polygon->getExteriorRing())) {
                ring->reversePoints();
            }
        }
    }
};

OwnedGeometry moved_geometry(std::string_view wkb, const Projection& from, const Projection* to) {
    OwnedGeometry geometry = ogr_from_wkb(wkb);
    VertexMover mover(from, to);
    if (geometry) {
        geometry->accept(&mover);
    }
    return mover.failed ? nullptr : std::move(geometry);
}

/// Takes the geometry. No one form of GDAL's C++ call suits both 3.6 and 3.13.
OGRGeometry* forced_to(OGRGeometry* geometry, OGRwkbGeometryType type) {
    return OGRGeometry::FromHandle(OGR_G_ForceTo(OGRGeometry::ToHandle(geometry), type, nullptr));
}

bool is_faceted(const OGRGeometry& geometry) {
    const OGRwkbGeometryType type = wkbFlatten(geometry.getGeometryType());
    return type == wkbTIN || type == wkbPolyhedralSurface || type == wkbTriangle;
}

/// The members of a collection, however deep, as one flat list.
std::vector<const OGRGeometry*> members_of(const OGRGeometry& geometry) {
    std::vector<const OGRGeometry*> members;
    for (std::vector<const OGRGeometry*> pending{&geometry}; !pending.empty();) {
        const OGRGeometry* next = pending.back();
        pending.pop_back();
        if (wkbFlatten(next->getGeometryType()) == wkbGeometryCollection) {
            pending.insert(pending.end(), next->toGeometryCollection()->begin(), next->toGeometryCollection()->end());
        } else {
            members.push_back(next);
        }
    }
    return members;
}

/// The faces of a solid or a mesh, and any polygons that come with them, as one multipolygon. Null if it has no faces.
OwnedGeometry faces_of(const OGRGeometry& geometry) {
    if (!is_faceted(geometry) && wkbFlatten(geometry.getGeometryType()) != wkbGeometryCollection) {
        return nullptr;
    }
    const std::vector<const OGRGeometry*> members = members_of(geometry);
    if (std::none_of(members.begin(), members.end(), [](const OGRGeometry* member) { return is_faceted(*member); })) {
        return nullptr;
    }
    auto faces = std::make_unique<OGRMultiPolygon>();
    for (const OGRGeometry* member : members) {
        const OwnedGeometry polygons(forced_to(member->clone(), wkbMultiPolygon));
        if (polygons && wkbFlatten(polygons->getGeometryType()) == wkbMultiPolygon) {
            for (const OGRPolygon* face : *polygons->toMultiPolygon()) {
                if (face->get_Area() > 0) { // a wall covers no ground
                    faces->addGeometry(face);
                }
            }
        }
    }
    return faces;
}

bool is_hex_geometry(std::string_view text) {
    constexpr std::size_t shortest = 18;
    return text.size() >= shortest &&
           (text.starts_with("010") || text.starts_with("011") || text.starts_with("01E") || text.starts_with("01e")) &&
           text.substr(0, 2 * shortest).find_first_not_of("0123456789ABCDEFabcdef") == std::string_view::npos;
}

/// PostGIS marks an SRID with a bit of the type, and puts it behind the type.
OwnedGeometry from_hex(const std::string& text, int& srid) {
    constexpr std::uint32_t has_srid = 0x20000000;
    int size = 0;
    GByte* decoded = CPLHexToBinary(text.c_str(), &size);
    std::string bytes(reinterpret_cast<const char*>(decoded), size);
    CPLFree(decoded);
    ByteReader head(std::string_view(bytes).substr(1));
    if (const auto type = head.get<std::uint32_t>(); (type & has_srid) != 0) {
        srid = head.get<std::int32_t>();
        std::string plain_type;
        put(plain_type, type & ~has_srid);
        bytes.replace(1, sizeof type + sizeof srid, plain_type);
    }
    OGRGeometry* geometry = nullptr;
    OGRGeometryFactory::createFromWkb(bytes.data(), nullptr, &geometry, bytes.size());
    return OwnedGeometry(geometry);
}

/// Removes "SRID=2193;" from the start of a text, and gives its number, or 0.
int take_srid(std::string_view& text) {
    constexpr std::string_view mark = "srid=";
    int srid = 0;
    if (const std::size_t end = text.substr(0, 20).find(';');
        end != std::string_view::npos && lower(text.substr(0, mark.size())) == mark) {
        std::from_chars(text.data() + mark.size(), text.data() + end, srid);
        text = trim(text.substr(end + 1));
    }
    return srid;
}

} // namespace

std::uint32_t common_wkb_type(const std::set<std::uint32_t>& codes) {
    std::set<std::uint32_t> types;
    std::set<std::uint32_t> as_multiple;
    std::uint32_t dimensions = 0;
    for (const std::uint32_t code : codes) {
        if (const std::uint32_t flat = code % 1000; flat != 0) {
            types.insert(flat);
            as_multiple.insert(flat <= wkbPolygon ? flat + wkbMultiPoint - wkbPoint : flat);
            dimensions |= code / 1000;
        }
    }
    const std::uint32_t type = as_multiple.size() != 1 ? 0 : *(types.size() == 1 ? types : as_multiple).begin();
    return 1000 * dimensions + (type <= wkbGeometryCollection ? type : 0);
}

OwnedGeometry ogr_from_wkb(std::string_view wkb, std::uint32_t type) {
    OGRGeometry* geometry = nullptr;
    if (!wkb.empty()) {
        OGRGeometryFactory::createFromWkb(wkb.data(), nullptr, &geometry, wkb.size());
    }
    if (geometry != nullptr && type != 0 && wkb_type(wkb) != type) {
        const WkbType wanted = WkbType::of(type);
        if (wanted.flat != 0) {
            geometry = forced_to(geometry, static_cast<OGRwkbGeometryType>(wanted.flat));
        }
        geometry->set3D(static_cast<OGRBoolean>(wanted.has_z));
    }
    return OwnedGeometry(geometry);
}

std::string as_type(std::string_view wkb, std::uint32_t type) {
    if (type == 0 || wkb_type(wkb) == type) {
        return std::string(wkb);
    }
    const ErrorTrap quiet;
    std::string promoted;
    export_wkb(ogr_from_wkb(wkb, type).get(), promoted);
    return promoted;
}

std::string reprojected(std::string_view wkb, const Projection& from, const Projection* to) {
    if (&from == to) {
        return std::string(wkb);
    }
    const ErrorTrap quiet;
    std::string moved;
    export_wkb(moved_geometry(wkb, from, to).get(), moved);
    return moved;
}

std::string geojson_geometry(std::string_view wkb, const Projection& from) {
    const ErrorTrap quiet;
    const OwnedGeometry geometry = moved_geometry(wkb, from, nullptr);
    if (!geometry) {
        return "null";
    }
    RingWinder winder;
    geometry->accept(&winder);
    std::string precision = "COORDINATE_PRECISION=7";
    std::array<char*, 2> options{precision.data(), nullptr};
    const std::unique_ptr<char, void (*)(void*)> json(
        OGR_G_ExportToJsonEx(OGRGeometry::ToHandle(geometry.get()), options.data()), VSIFree);
    return json ? json.get() : "null";
}

void export_wkb(const OGRGeometry* geometry, std::string& wkb) {
    wkb.clear();
    if (geometry == nullptr || geometry->IsEmpty() != 0) {
        return;
    }
    OwnedGeometry made(geometry->hasCurveGeometry() != 0 ? geometry->getLinearGeometry() : nullptr);
    if (OwnedGeometry faces = faces_of(made ? *made : *geometry)) {
        made = std::move(faces);
    }
    if (geometry->IsMeasured() != 0) {
        made.reset(made ? made.release() : geometry->clone());
        made->setMeasured(FALSE);
    }
    const OGRGeometry& plain = made ? *made : *geometry;
    const std::size_t size = plain.WkbSize();
    if (size / (sizeof(double) * plain.CoordinateDimension()) > limits::vertices) {
        throw ValueError("The geometry has more than the limit of {} vertices. Simplify it, or cut it up.",
                         limits::vertices);
    }
    wkb.resize(plain.IsEmpty() != 0 ? 0 : size);
    if (!wkb.empty()) {
        plain.exportToWkb(wkbNDR, reinterpret_cast<unsigned char*>(wkb.data()), wkbVariantIso);
    }
}

bool looks_like_geometry(std::string_view text) {
    if (text.starts_with('{')) {
        return text.find("\"coordinates\"") != std::string_view::npos &&
               text.find("\"type\"") != std::string_view::npos;
    }
    take_srid(text);
    const std::string start = name_key(text.substr(0, 40));
    for (const std::string_view type : {"point", "linestring", "polygon", "multipoint", "multilinestring",
                                        "multipolygon", "geometrycollection", "curvepolygon", "multisurface",
                                        "circularstring", "compoundcurve", "multicurve", "polyhedralsurface", "tin"}) {
        if (start.starts_with(type)) {
            const std::string rest = start.substr(std::min(start.find_first_not_of("zm", type.size()), start.size()));
            return rest == "empty" || rest.starts_with("((") ||
                   (rest.size() > 1 && rest[0] == '(' && (type.size() > 5 || std::isdigit(rest[1] & 0x7F) != 0));
        }
    }
    return is_hex_geometry(text);
}

int parse_geometry(std::string_view text, std::string& wkb) {
    const ErrorTrap quiet;
    int srid = take_srid(text);
    const std::string whole(text);
    OwnedGeometry geometry;
    if (is_hex_geometry(text)) {
        geometry = from_hex(whole, srid);
    } else if (text.starts_with('{')) {
        geometry.reset(OGRGeometry::FromHandle(OGR_G_CreateGeometryFromJson(whole.c_str())));
    } else {
        const char* rest = whole.c_str();
        OGRGeometry* parsed = nullptr;
        OGRGeometryFactory::createFromWkt(&rest, nullptr, &parsed);
        geometry.reset(parsed);
        if (!trim(rest).empty()) {
            geometry.reset();
        }
    }
    if (!geometry) {
        constexpr std::size_t longest_in_excel = 32'767;
        throw ValueError("{} is not a geometry. {}", quote(text),
                         text.size() == longest_in_excel || text.size() + 1 == longest_in_excel
                             ? "A spreadsheet has cut it off at 32,767 characters: export it again."
                             : "Write well-known text, such as POINT (174.78 -41.29).");
    }
    export_wkb(geometry.get(), wkb);
    return srid;
}

} // namespace sitehazard
