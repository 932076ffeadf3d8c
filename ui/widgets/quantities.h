// Quantities and names as the window shows and reads them. The job itself is always in millimetres.
#pragma once
#include <QString>
#include <filesystem>
#include <optional>

#include "core/base/units.h"
#include "core/document/parameter.h"

namespace burin::ui {

QString qText(std::string_view text);
QString qPath(const std::filesystem::path& path);
std::filesystem::path pathOf(const QString& text);

/// Such as "mm", "in/min" or "°"; empty for a plain number.
QString unitText(ParameterType type, LengthUnit unit);

/// The value in the display's unit, without that unit's name.
QString numberText(double value, ParameterType type, LengthUnit unit);

/// Reads "12.5", "12,5", "3/8" or "1 1/4" in the display's unit, or in the "mm" or "in" that follows it.
/// "1,200" could mean two things, and is refused.
std::optional<double> readQuantity(QString text, ParameterType type, LengthUnit unit);

QString lengthText(double length, LengthUnit unit);
/// With a fixed number of decimals and no unit, for read-outs and columns.
QString coordinateText(double length, LengthUnit unit);
QString pointText(const Vec3& point, LengthUnit unit);
QString areaText(double area, LengthUnit unit);
QString sizeText(const Vec3& size, LengthUnit unit);
/// Such as "1 h 05 min" or "12 min 30 s".
QString durationText(double minutes);
/// Such as "1 line" or "12 345 lines".
QString countText(std::size_t count, const QString& one, const QString& many = {});

}  // namespace burin::ui
