#include "base/files/file.hpp"
#include "base/text.hpp"
#include "gis/crs/identify.hpp"
#include "gis/geometry/wkb.hpp"
#include "gis/writers/table_writer.hpp"

#include <flatbuffers/flatbuffers.h>

#include <array>
#include <cerrno>
#include <fstream>

// GDAL 3.6 silently drops a FlatGeobuf feature that has no geometry, and a failed site must keep its row. So the tables
// of FlatGeobuf 3 (its header.fbs and feature.fbs) are built here. There is no spatial index, which would reorder rows.

namespace sitehazard {
namespace {

using FlatBuilder = flatbuffers::FlatBufferBuilder;
using FlatTable = flatbuffers::Offset<flatbuffers::Table>;

/// Where a table keeps the field that its schema declares at this place, from 0.
flatbuffers::voffset_t flat_slot(int place) {
    return flatbuffers::FieldIndexToOffset(static_cast<flatbuffers::voffset_t>(place));
}

/// Turns what export_wkb() gives, which has no curves, meshes or measures, into a Geometry table. The type codes are
/// the same.
class FlatGeometry {
public:
    static FlatTable build(FlatBuilder& builder, ByteReader& wkb) { // NOLINT(misc-no-recursion)
        FlatGeometry own;
        const std::uint32_t type = own.read_head(wkb);
        std::vector<FlatTable> parts;
        if (type < multi_point) {
            own.read_single(wkb, type);
        } else {
            for (auto count = wkb.get<std::uint32_t>(); count > 0; --count) {
                if (type >= multi_polygon) {
                    parts.push_back(build(builder, wkb));
                } else {
                    own.read_single(wkb, own.read_head(wkb));
                }
            }
        }
        const auto vector = [&builder](const auto& values, bool wanted = true) {
            return wanted && !values.empty() ? builder.CreateVector(values).Union() : flatbuffers::Offset<void>();
        };
        const std::array offsets{vector(own.ends_, own.ends_.size() > 1), vector(own.xy_), vector(own.z_)};
        const auto part_list = vector(parts);
        const auto start = builder.StartTable();
        for (int i = 0; i < 3; ++i) {
            builder.AddOffset(flat_slot(i), offsets[i]);
        }
        builder.AddOffset(flat_slot(7), part_list);
        builder.AddElement<std::uint8_t>(flat_slot(6), static_cast<std::uint8_t>(type), 0);
        return builder.EndTable(start);
    }

private:
    enum : std::uint32_t { point = 1, polygon = 3, multi_point = 4, multi_polygon = 6 };

    std::uint32_t read_head(ByteReader& wkb) {
        wkb.get<char>();
        type_ = WkbType::of(wkb.get<std::uint32_t>());
        return type_.flat;
    }

    void read_single(ByteReader& wkb, std::uint32_t type) {
        for (auto paths = type == polygon ? wkb.get<std::uint32_t>() : 1; paths > 0; --paths) {
            for (auto count = type == point ? 1 : wkb.get<std::uint32_t>(); count > 0; --count) {
                const auto vertex = wkb.get<Point>();
                xy_.insert(xy_.end(), {vertex.x, vertex.y});
                if (type_.has_z) {
                    z_.push_back(wkb.get<double>());
                }
            }
            if (type != point) {
                ends_.push_back(static_cast<std::uint32_t>(xy_.size() / 2));
            }
        }
    }

    WkbType type_;
    std::vector<std::uint32_t> ends_;
    std::vector<double> xy_;
    std::vector<double> z_;
};

class FlatGeobufWriter final : public TableWriter {
public:
    explicit FlatGeobufWriter(const TablePlan& plan)
        : shown_path_(plan.shown_path), fields_(plan.schema.fields), type_(common_wkb_type(plan.schema.geometry_types)),
          file_(plan.path, std::ios::binary) {
        file_ << std::string_view("fgb\3fgb\0", 8);
        write_header(plan);
    }

    void add(std::string_view wkb, std::string_view cells) override {
        properties_.clear();
        ByteReader reader(cells);
        for (std::uint16_t i = 0; !reader.done(); ++i) {
            put_property(i, get_cell(reader));
        }
        const std::string typed = as_type(wkb, type_);
        ByteReader bytes(typed);
        const FlatTable geometry = typed.empty() ? FlatTable() : FlatGeometry::build(builder_, bytes);
        const auto properties =
            builder_.CreateVector(reinterpret_cast<const std::uint8_t*>(properties_.data()), properties_.size());
        const auto start = builder_.StartTable();
        builder_.AddOffset(flat_slot(0), geometry);
        builder_.AddOffset(flat_slot(1), properties);
        write_table(start);
    }

    void finish() override {
        file_.close();
        check();
    }

private:
    void put_property(std::uint16_t column, const Cell& cell) {
        const auto* real = std::get_if<double>(&cell);
        const auto* integer = std::get_if<std::int64_t>(&cell);
        if (fields_[column].type == FieldType::text && !std::holds_alternative<std::monostate>(cell)) {
            put(properties_, column);
            put_text(properties_, to_text(cell));
        } else if (real != nullptr || integer != nullptr) {
            put(properties_, column);
            if (fields_[column].type == FieldType::integer) {
                put<std::int64_t>(properties_, integer != nullptr ? *integer : std::llround(*real));
            } else {
                put(properties_, real != nullptr ? *real : static_cast<double>(*integer));
            }
        }
    }

    flatbuffers::Offset<flatbuffers::String> text_if_any(const std::string& text) {
        return text.empty() ? 0 : builder_.CreateString(text);
    }

    FlatTable build_column(const Field& field, const FieldNote* note) {
        enum : std::uint8_t { long_type = 7, double_type = 10, string_type = 11 };
        const auto name = builder_.CreateString(field.name);
        const auto title = text_if_any(note != nullptr ? note->alias : "");
        const auto description = text_if_any(note != nullptr ? note->description : "");
        const auto start = builder_.StartTable();
        builder_.AddOffset(flat_slot(0), name);
        builder_.AddOffset(flat_slot(2), title);
        builder_.AddOffset(flat_slot(3), description);
        const auto number_type = field.type == FieldType::integer ? long_type : double_type;
        builder_.AddElement<std::uint8_t>(flat_slot(1), field.type == FieldType::text ? string_type : number_type, 0);
        return builder_.EndTable(start);
    }

    FlatTable build_crs(const std::string& crs_wkt) {
        const auto authority = builder_.CreateString("EPSG");
        const auto wkt = builder_.CreateString(crs_wkt);
        const int code = epsg_code(crs_wkt);
        const auto start = builder_.StartTable();
        builder_.AddOffset(flat_slot(0), code != 0 ? authority : 0);
        builder_.AddElement<std::int32_t>(flat_slot(1), code, 0);
        builder_.AddOffset(flat_slot(4), wkt);
        return builder_.EndTable(start);
    }

    void write_header(const TablePlan& plan) {
        std::vector<FlatTable> columns;
        columns.reserve(fields_.size());
        for (const Field& field : fields_) {
            columns.push_back(build_column(field, plan.schema.notes.field(field.name)));
        }
        std::string members;
        for (const auto& [key, value] : plan.metadata) {
            append_item(members, fmt::format(R"("{}":"{}")", key, value), ",");
        }
        const Box& box = plan.extent;
        const auto name = builder_.CreateString(plan.schema.layer);
        const auto envelope = builder_.CreateVector(std::vector{box.min.x, box.min.y, box.max.x, box.max.y});
        const auto column_list = builder_.CreateVector(columns);
        const FlatTable crs = build_crs(plan.schema.crs_wkt);
        const auto metadata = builder_.CreateString("{" + members + "}");
        const auto title = text_if_any(plan.schema.notes.title);
        const auto description = text_if_any(plan.schema.notes.text());
        const auto start = builder_.StartTable();
        builder_.AddOffset(flat_slot(0), name);
        builder_.AddOffset(flat_slot(1), box.empty() ? 0 : envelope);
        builder_.AddElement<std::uint8_t>(flat_slot(2), static_cast<std::uint8_t>(WkbType::of(type_).flat), 0);
        builder_.AddElement<std::uint8_t>(flat_slot(3), static_cast<std::uint8_t>(WkbType::of(type_).has_z), 0);
        builder_.AddElement<std::uint8_t>(flat_slot(4), static_cast<std::uint8_t>(WkbType::of(type_).has_m), 0);
        builder_.AddOffset(flat_slot(7), column_list);
        builder_.AddElement<std::uint64_t>(flat_slot(8), plan.rows, 0);
        builder_.AddElement<std::uint16_t>(flat_slot(9), 0, 16); // the size of an index's nodes
        builder_.AddOffset(flat_slot(10), crs);
        builder_.AddOffset(flat_slot(11), title);
        builder_.AddOffset(flat_slot(12), description);
        builder_.AddOffset(flat_slot(13), metadata);
        write_table(start);
    }

    void write_table(flatbuffers::uoffset_t start) {
        builder_.FinishSizePrefixed(FlatTable(builder_.EndTable(start)));
        file_.write(reinterpret_cast<const char*>(builder_.GetBufferPointer()), builder_.GetSize());
        builder_.Clear();
        check();
    }

    void check() const {
        if (!file_) {
            fail_to_write(shown_path_, errno);
        }
    }

    std::string shown_path_;
    std::vector<Field> fields_;
    std::uint32_t type_;
    std::ofstream file_;
    FlatBuilder builder_;
    std::string properties_;
};

} // namespace

std::unique_ptr<TableWriter> flatgeobuf_writer(const TablePlan& plan) {
    return std::make_unique<FlatGeobufWriter>(plan);
}

} // namespace sitehazard
