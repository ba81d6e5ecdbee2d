"""Small FBX 7.4 files in text form, written without ufbx."""

import numpy as np

TICKS_PER_SECOND = 46_186_158_000
SQUARE = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]


def array(name, values):
    numbers = np.ravel(values).tolist()
    return f"{name}: *{len(numbers)} {{\n a: {','.join(map(str, numbers))}\n}}\n"


def prop(name, kind, *values, flags="A"):
    listed = ",".join(f'"{value}"' if isinstance(value, str) else str(value) for value in values)
    return f'P: "{name}", "{kind}", "", "{flags}",{listed}\n'


def layer(kind, mapping, *arrays, reference="Direct"):
    header = f'MappingInformationType: "{mapping}"\nReferenceInformationType: "{reference}"\n'
    return f"LayerElement{kind}: 0 {{\n{header}{''.join(arrays)}}}\n"


class Fbx:
    def __init__(self, centimetres_per_unit=100, up="y"):
        axes = {"UpAxis": 1, "FrontAxis": 2, "FrontAxisSign": 1}
        if up == "z":  # as in 3ds Max, whose front is -Y
            axes = {"UpAxis": 2, "FrontAxis": 1, "FrontAxisSign": -1}
        axes |= {"UpAxisSign": 1, "CoordAxis": 0, "CoordAxisSign": 1}
        self.settings = "".join(prop(name, "int", value) for name, value in axes.items())
        self.settings += prop("UnitScaleFactor", "double", centimetres_per_unit)
        self.objects = []
        self.connections = []

    def add(self, kind, name, subtype="", body="", props="", to=None, slot=None):
        number = 1000 + len(self.objects)
        properties = f"Properties70: {{\n{props}}}\n"
        self.objects.append(f'{kind}: {number}, "{kind}::{name}", "{subtype}" {{\n{properties}{body}}}\n')
        if to is not None:
            self.connect(number, to, slot)
        return number

    def connect(self, source, target, slot=None):
        self.connections.append(f'C: "OP",{source},{target}, "{slot}"\n' if slot else f'C: "OO",{source},{target}\n')

    def node(self, name, at=(0, 0, 0), parent=0, kind="Null", props=""):
        return self.add("Model", name, kind, props=prop("Lcl Translation", "Lcl Translation", *at) + props, to=parent)

    def mesh(self, name, points=SQUARE, **options):
        """One polygon, whose texture coordinates are its x and y. Returns the node and the geometry."""
        node = self.node(name, kind="Mesh", **options)
        corners = [*range(len(points) - 1), -len(points)]
        body = array("Vertices", points) + array("PolygonVertexIndex", corners)
        body += layer("UV", "ByPolygonVertex", array("UV", np.array(points)[:, :2]))
        body += layer("Material", "AllSame", array("Materials", [0]), reference="IndexToDirect")
        return node, self.add("Geometry", name, "Mesh", body, to=node)

    def material(self, node, colour=(0.5, 0.5, 0.5), props=""):
        props += prop("DiffuseColor", "Color", *colour)
        return self.add("Material", "paint", body='ShadingModel: "phong"\n', props=props, to=node)

    def texture(self, material, file_name, base64="", slot="DiffuseColor"):
        names = f'RelativeFilename: "{file_name}"\n'
        texture = self.add("Texture", file_name, body=names, to=material, slot=slot)
        if base64:
            self.add("Video", file_name, "Clip", f'{names}Content: ,\n"{base64}"\n', to=texture)

    def skin(self, geometry, bones):
        """Each bone is (node, its position in the world, vertices, weights)."""
        skin = self.add("Deformer", "skin", "Skin", to=geometry)
        for node, position, vertices, weights in bones:
            bind = np.eye(4)
            bind[3, :3] = position
            body = array("Indexes", vertices) + array("Weights", weights)
            body += array("Transform", np.linalg.inv(bind)) + array("TransformLink", bind)
            self.connect(node, self.add("Deformer", "cluster", "Cluster", body, to=skin))

    def animate(self, name, node, channel, axis, seconds, values):
        ticks = [round(each * TICKS_PER_SECOND) for each in seconds]
        span = prop("LocalStart", "KTime", ticks[0]) + prop("LocalStop", "KTime", ticks[-1])
        take = self.add("AnimationLayer", "base", to=self.add("AnimationStack", name, props=span))
        defaults = "".join(prop(f"d|{each}", "Number", 0) for each in "XYZ")
        curves = self.add("AnimationCurveNode", "curves", props=defaults, to=take)
        self.connect(curves, node, channel)
        body = array("KeyTime", ticks) + array("KeyValueFloat", values) + array("KeyAttrFlags", [4])  # 4 is linear
        body += array("KeyAttrDataFloat", [0, 0, 0, 0]) + array("KeyAttrRefCount", [len(ticks)])
        self.add("AnimationCurve", "", body=body, to=curves, slot=f"d|{axis}")

    def save(self, path):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(
            "; FBX 7.4.0 project file\nFBXHeaderExtension: {\nFBXVersion: 7400\n}\n"
            f"GlobalSettings: {{\nProperties70: {{\n{self.settings}}}\n}}\n"
            f"Objects: {{\n{''.join(self.objects)}}}\nConnections: {{\n{''.join(self.connections)}}}\n",
            encoding="utf-8",
        )
        return path
