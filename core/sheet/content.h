// What a set-up sheet says, apart from how it is laid out. All text is plain UTF-8.
#pragma once
#include "core/sheet/page_canvas.h"
#include "core/sheet/sheet.h"

namespace burin::sheet {

struct Fact {
    std::string name, value;
};

struct Figure {
    Image image;
    std::string caption;
};

struct Column {
    std::string title;
    double share = 1;  ///< Of the table's width, against the others'.
    Align align = Align::Right;
};

struct Cell {
    std::string text;
    std::string detail;  ///< Smaller, under it.
    Image image;         ///< In place of both, unless it is empty.
};

/// The first cell of a row and the one after its picture name it, and stand out.
inline bool isRowName(const std::vector<Cell>& row, std::size_t cell) {
    return cell == 0 || row[cell - 1].image.width > 0;
}

struct Note {
    Rgb colour = kMuted;
    std::string text;
};

/// Its parts come in this order, and any may be empty.
struct Section {
    std::string title, aside;
    std::vector<Figure> figures;  ///< Side by side.
    std::vector<Fact> facts;      ///< In two columns, the first half on the left.
    std::vector<Column> columns;
    std::vector<std::vector<Cell>> rows;
    std::vector<Note> notes;
};

struct Content {
    std::string title, subtitle, date;
    bool proven = false;
    std::vector<Fact> headline;
    std::vector<Section> sections;

    /// What a proven program's verdict leaves open or has had accepted, such as "2 unchecked".
    std::string reservations;
    std::string kind = "Set-up sheet";
    bool complete = false;  ///< Whether the verdict is green.

    std::string verdict() const {
        return !proven ? "Unsafe: do not run" : reservations.empty() ? "Proven" : "Proven · " + reservations;
    }
    Rgb verdictColour() const { return !proven ? kBad : complete ? kGood : kCaution; }
};

Content contentOf(const Job& job, const Workpiece& workpiece, const JobResult& result, const SheetSettings& settings,
                  const Context& context);

/// Today's, unless the settings give one.
std::string dateOf(const SheetSettings& settings);

std::string asPdf(const Content& content, const Context& context);
std::string asHtml(const Content& content, const Context& context);

}  // namespace burin::sheet
