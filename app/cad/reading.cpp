#include <fmt/format.h>

#include <BRepBuilderAPI_Sewing.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESEntity.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_CheckIterator.hxx>
#include <Interface_InterfaceModel.hxx>
#include <STEPControl_Reader.hxx>
#include <StepBasic_Product.hxx>
#include <StepBasic_ProductDefinition.hxx>
#include <StepBasic_ProductDefinitionFormation.hxx>
#include <StepRepr_RepresentationItem.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <map>
#include <set>

#include "app/cad/model.h"
#include "core/base/error.h"
#include "core/base/number.h"

namespace burin::cad {
namespace {

/// Loose faces whose edges are this near each other, in mm, are joined; on a small model, less.
constexpr double kSewingGap = 0.01;

using Entity = Handle(Standard_Transient);
using Names = std::map<const TopoDS_TShape*, std::string>;

std::string nameFrom(const Handle(TCollection_HAsciiString) & text) {
    const std::string name(trim(text.IsNull() ? "" : text->ToCString()));
    return name == "NONE" || name.starts_with("Open CASCADE STEP translator") ? "" : name;
}

TopoDS_Compound emptyCompound() {
    TopoDS_Compound compound;
    BRep_Builder().MakeCompound(compound);
    return compound;
}

/// Walks an assembly down to its solids and shells.
struct BodyFinder {
    Names products, items;
    std::vector<Body> bodies;
    std::set<std::size_t> namedByProduct;
    TopoDS_Compound loose = emptyCompound();

    void walk(const TopoDS_Shape& shape, const std::string& outerItem) {
        if (!TopExp_Explorer(shape, TopAbs_FACE).More()) return;
        const TopoDS_TShape* const key = shape.TShape().get();
        const std::string& item = items[key].empty() ? outerItem : items[key];
        const std::size_t first = bodies.size();
        if (shape.ShapeType() == TopAbs_SOLID || (shape.ShapeType() == TopAbs_SHELL && shape.NbChildren() > 1))
            bodies.push_back({item, shape});
        else if (shape.ShapeType() == TopAbs_FACE)
            BRep_Builder().Add(loose, shape);
        else
            for (TopoDS_Iterator part(shape); part.More(); part.Next()) walk(part.Value(), item);
        // A product of one body gives it its name. Its own is often just the last feature's.
        if (bodies.size() == first + 1 && !products[key].empty() && namedByProduct.insert(first).second)
            bodies[first].name = products[key];
        for (std::size_t i = first; i < bodies.size(); ++i)
            if (bodies[i].name.empty()) bodies[i].name = products[key];
    }

    /// Each closed shell that the loose faces make is a body, and all the rest is one.
    void sewLooseFaces() {
        if (loose.NbChildren() == 0) return;
        BRepBuilderAPI_Sewing sewing(std::clamp(1e-4 * sizeOf(loose), 1e-6, kSewingGap));
        sewing.Add(loose);
        const Handle(Progress) progress = new Progress(0.25, 0.35);
        sewing.Perform(progress->Start());
        const TopoDS_Shape sewn = sewing.SewedShape().IsNull() ? TopoDS_Shape(loose) : sewing.SewedShape();
        TopoDS_Compound rest = emptyCompound();
        for (TopExp_Explorer shell(sewn, TopAbs_SHELL); shell.More(); shell.Next()) {
            if (BRep_Tool::IsClosed(shell.Current()))
                bodies.push_back({"", shell.Current()});
            else
                BRep_Builder().Add(rest, shell.Current());
        }
        for (TopExp_Explorer face(sewn, TopAbs_FACE, TopAbs_SHELL); face.More(); face.Next())
            BRep_Builder().Add(rest, face.Current());
        if (rest.NbChildren() > 0) bodies.push_back({"Surfaces", rest});
    }
};

/// A file that has been read and turned into shapes, as far as that went.
class Transferred {
public:
    Transferred(XSControl_Reader& reader, const char* path, const char* format) : reader_(reader) {
        const IFSelect_ReturnStatus status = reader.ReadFile(path);
        model = reader.Model();
        if (status != IFSelect_RetDone || model.IsNull())
            throw InputError(fmt::format("its syntax is not that of {}", format));
        sendProgress(0.1);
    }

    void transfer() {
        const Handle(Progress) progress = new Progress(0.1, 0.25);
        reader_.TransferRoots(progress->Start());
        process_ = reader_.WS()->TransferReader()->TransientProcess();
        if (process_.IsNull()) throw InputError("it holds no solids or surfaces");
        for (Interface_CheckIterator checks = process_->CheckList(true); checks.More(); checks.Next())
            if (checks.Value()->HasFailed() && checks.Number() > 0)
                faulty(model->Value(checks.Number()), checks.Value()->CFail(1));
    }

    TopoDS_Shape shapeOf(const Entity& entity) const { return TransferBRep::ShapeResult(process_, entity); }

    void faulty(const Entity& entity, std::string_view cause) {
        if (faults_++ == 0) firstFault_ = fmt::format("{}: {}", labelOf(entity), trim(cause));
    }

    /// For an entity that gives shape. A number that cannot be read would count as zero, which makes another part.
    void checkText(int number) {
        const Handle(Interface_Check)& check = model->Check(number, true);
        std::string first;
        for (int i = 1; i <= check->NbFails(); ++i) {
            const std::string fault = check->CFail(i);
            if (fault.find("Real") != std::string::npos)
                throw InputError(fmt::format("{}: {}", labelOf(model->Value(number)), trim(fault)));
            if (first.empty() && fault.find("(name)") == std::string::npos) first = fault;
        }
        if (!first.empty()) faulty(model->Value(number), first);
    }

    void expectFace(const Entity& entity) {
        if (shapeOf(entity).IsNull() && lost_++ == 0) firstLost_ = labelOf(entity);
    }

    std::vector<Body> bodies(BodyFinder finder) const {
        for (int i = 1; i <= reader_.NbShapes(); ++i) finder.walk(reader_.Shape(i), "");
        finder.sewLooseFaces();
        if (finder.bodies.empty())
            throw InputError(faults_ > 0 ? "none of its faces can be read; the first fault is in " + firstFault_
                                         : "it holds no solids or surfaces");
        if (lost_ > 0)
            sendText(Message::Warning, fmt::format("Faces of the file that could not be read, and are missing from the "
                                                   "part: {}. The first is {}.",
                                                   lost_, firstLost_));
        if (faults_ > 0)
            sendText(Message::Warning,
                     fmt::format("Entities of the file with faults, which may have changed the part's "
                                 "shape: {}. The first is {}.",
                                 faults_, firstFault_));
        return std::move(finder.bodies);
    }

    Handle(Interface_InterfaceModel) model;

private:
    std::string labelOf(const Entity& entity) const { return nameFrom(model->StringLabel(entity)); }

    XSControl_Reader& reader_;
    Handle(Transfer_TransientProcess) process_;
    std::size_t faults_ = 0, lost_ = 0;
    std::string firstFault_, firstLost_;
};

}  // namespace

std::vector<Body> readStep(const char* path) {
    STEPControl_Reader reader;
    Transferred file(reader, path, "STEP");
    const Handle(Interface_Check)& whole = file.model->GlobalCheck();
    for (int i = 1; i <= whole->NbFails(); ++i) {
        const std::string_view fault = whole->CFail(i);
        if (fault.find("Line ") != std::string_view::npos)
            throw InputError(std::string(trim(fault.substr(fault.find("Line ")))));
    }
    for (int number = 1; number <= file.model->NbEntities(); ++number) {
        const std::string_view type = file.model->Value(number)->DynamicType()->Name();
        if (type.starts_with("StepGeom_") || type.starts_with("StepShape_")) file.checkText(number);
    }
    file.transfer();
    BodyFinder finder;
    bool refersToFiles = false;
    for (int number = 1; number <= file.model->NbEntities(); ++number) {
        const Entity& entity = file.model->Value(number);
        const std::string_view type = entity->DynamicType()->Name();
        if (entity->IsKind("StepShape_FaceSurface")) file.expectFace(entity);
        refersToFiles = refersToFiles || type == "StepBasic_DocumentFile";
        const TopoDS_Shape shape = file.shapeOf(entity);
        if (shape.IsNull() || shape.ShapeType() > TopAbs_SHELL) continue;
        if (const auto item = Handle(StepRepr_RepresentationItem)::DownCast(entity);
            !item.IsNull() && !nameFrom(item->Name()).empty())
            finder.items[shape.TShape().get()] = nameFrom(item->Name());
        const auto product = Handle(StepBasic_ProductDefinition)::DownCast(entity);
        if (!product.IsNull() && !product->Formation().IsNull() && !product->Formation()->OfProduct().IsNull())
            finder.products[shape.TShape().get()] = nameFrom(product->Formation()->OfProduct()->Name());
    }
    if (refersToFiles && reader.NbShapes() == 0)
        throw InputError("its bodies lie in other files; export the assembly as one file");
    if (refersToFiles)
        sendText(Message::Warning,
                 "The file refers to other files. Bodies that lie in those are missing from the part.");
    return file.bodies(std::move(finder));
}

std::vector<Body> readIges(const char* path) {
    IGESControl_Reader reader;
    reader.SetReadVisible(true);
    Transferred file(reader, path, "IGES");
    file.transfer();
    BodyFinder finder;
    for (int number = 1; number <= file.model->NbEntities(); ++number) {
        const auto entity = Handle(IGESData_IGESEntity)::DownCast(file.model->Value(number));
        if (entity.IsNull()) continue;
        const int type = entity->TypeNumber();
        if (type >= 100 && type < 200) file.checkText(number);
        constexpr int kBoundedSurface = 143, kTrimmedSurface = 144, kFace = 510;
        if ((type == kBoundedSurface || type == kTrimmedSurface || type == kFace) && entity->BlankStatus() == 0)
            file.expectFace(entity);
        if (const TopoDS_Shape shape = file.shapeOf(entity); !shape.IsNull() && entity->HasName())
            finder.items[shape.TShape().get()] = nameFrom(entity->NameValue());
    }
    return file.bodies(std::move(finder));
}

}  // namespace burin::cad
