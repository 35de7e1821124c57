//! STEP AP214: a solid, or an assembly of solids, with advanced faces on analytic surfaces, in millimetres.

mod shapes;
mod text;

use crate::geometry::{Point3, Vector3};
use crate::solid::{Brep, Solid};
use text::{Entities, Id, length, list, quoted};

/// Millimetres: what the file states if every edge is truer than this.
const FINEST_ACCURACY: f64 = 1e-5;
/// How many times further an edge may stray between the places where it was measured.
const BETWEEN_SAMPLES: f64 = 1.5;

impl Entities {
    /// `accuracy` is in millimetres.
    fn units(&mut self, accuracy: f64) -> Id {
        let millimetre = self.add("(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(.MILLI.,.METRE.))".into());
        let radian = self.add("(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))".into());
        let steradian = self.add("(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())".into());
        let accuracy = self.add(format!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),{millimetre},'distance_accuracy_value','')",
            length(accuracy)
        ));
        self.add(format!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT(({accuracy}))\
             GLOBAL_UNIT_ASSIGNED_CONTEXT(({millimetre},{radian},{steradian}))REPRESENTATION_CONTEXT('',''))"
        ))
    }

    /// Gives the product's definition.
    fn product(&mut self, name: &str, shape: Id) -> Id {
        let application =
            self.add("APPLICATION_CONTEXT('core data for automotive mechanical design processes')".into());
        self.add(format!(
            "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,{application})"
        ));
        let context = self.add(format!("PRODUCT_CONTEXT('',{application},'mechanical')"));
        let product = self.add(format!("PRODUCT({name},{name},'',({context}))"));
        self.add(format!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,({product}))"));
        let formation = self.add(format!("PRODUCT_DEFINITION_FORMATION('','',{product})"));
        let stage = self.add(format!("PRODUCT_DEFINITION_CONTEXT('part definition',{application},'design')"));
        let definition = self.add(format!("PRODUCT_DEFINITION('design','',{formation},{stage})"));
        let shaped = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{definition})"));
        self.add(format!("SHAPE_DEFINITION_REPRESENTATION({shaped},{shape})"));
        definition
    }

    /// Gives the part's definition and its shape.
    fn part(&mut self, brep: &Brep, name: &str, origin: Id, units: Id) -> (Id, Id) {
        let solid = self.solid(brep, name);
        let shape = self.add(format!("ADVANCED_BREP_SHAPE_REPRESENTATION({name},({origin},{solid}),{units})"));
        (self.product(name, shape), shape)
    }

    /// The first of each kind of part is modelled where it stands, and its equals are that one moved.
    fn assembly(&mut self, parts: &[Solid], part_name: impl Fn(usize) -> String, name: &str, origin: Id, units: Id) {
        /// Millimetres within which two parts are one product. Any more would move a face that was solved.
        const EQUAL: f64 = 1e-3;
        let (mut products, mut instances) = (Vec::<(&Solid, String, [Id; 3])>::new(), Vec::new());
        for (part, name) in parts.iter().enumerate().map(|(i, part)| (part, quoted(&part_name(i)))) {
            let equal =
                products.iter().find_map(|own| Some((own.1.clone(), own.2, own.0.mesh.motion_to(&part.mesh, EQUAL)?)));
            let (name, ids, (turn, shift)) = equal.unwrap_or_else(|| {
                let own = self.placement(Point3::origin(), Vector3::z(), Vector3::x());
                let (child, shape) = self.part(&part.brep, &name, own, units);
                products.push((part, name.clone(), [own, child, shape]));
                (name, [own, child, shape], (nalgebra::Matrix3::identity(), Vector3::zeros()))
            });
            instances.push((name, ids, self.placement(shift.into(), turn * Vector3::z(), turn * Vector3::x())));
        }
        let places = list([origin].into_iter().chain(instances.iter().map(|instance| instance.2)));
        let whole = self.add(format!("SHAPE_REPRESENTATION({name},({places}),{units})"));
        let parent = self.product(name, whole);
        for (i, (name, [own, child, shape], place)) in instances.into_iter().enumerate() {
            let usage = self.add(format!("NEXT_ASSEMBLY_USAGE_OCCURRENCE('{}',{name},'',{parent},{child},$)", i + 1));
            let usage = self.add(format!("PRODUCT_DEFINITION_SHAPE('','',{usage})"));
            let motion = self.add(format!("ITEM_DEFINED_TRANSFORMATION('','',{own},{place})"));
            let placed = self.add(format!(
                "(REPRESENTATION_RELATIONSHIP('','',{shape},{whole})\
                 REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION({motion})SHAPE_REPRESENTATION_RELATIONSHIP())"
            ));
            self.add(format!("CONTEXT_DEPENDENT_SHAPE_REPRESENTATION({placed},{usage})"));
        }
    }
}

/// The header has no date, so that the same sheet always gives the same file.
/// `part_name` gives the name of an assembly's part by its number.
pub fn write(solid: &Solid, name: &str, part_name: impl Fn(usize) -> String) -> String {
    let (mut entities, name) = (Entities::default(), quoted(name));
    let gap = solid.bodies().map(|body| body.brep.accuracy()).fold(0.0, f64::max);
    let origin = entities.placement(Point3::origin(), Vector3::z(), Vector3::x());
    let units = entities.units((BETWEEN_SAMPLES * gap).max(FINEST_ACCURACY));
    if solid.parts.is_empty() {
        entities.part(&solid.brep, &name, origin, units);
    } else {
        entities.assembly(&solid.parts, part_name, &name, origin, units);
    }
    format!(
        "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\nFILE_NAME({name},'',(''),(''),'scan2solid','scan2solid','');\n\
         FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n{}ENDSEC;\nEND-ISO-10303-21;\n",
        entities.0.concat()
    )
}
