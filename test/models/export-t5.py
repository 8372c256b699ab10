"""Writes a T5 checkpoint as the two ONNX graphs that transformers.js loads, named as Optimum names them.

Usage: export-t5.py FOLDER. Building the graphs directly spares the tests gigabytes of PyTorch.
"""

import json
import sys
from pathlib import Path

import numpy as np
import onnx
from onnx import TensorProto, helper, numpy_helper
from safetensors.numpy import load_file

folder = Path(sys.argv[1])
config = json.loads((folder / "config.json").read_text())
weights = load_file(folder / "model.safetensors")
WIDTH, HEADS, HEAD_WIDTH = config["d_model"], config["num_heads"], config["d_kv"]
LAYERS = range(config["num_layers"])
POSITIONS = 512
MASKED = np.float32(-1e9)


class Graph:
    def __init__(self):
        self.nodes, self.constants, self.inputs, self.outputs = [], [], [], []

    def name_of(self, value):
        if isinstance(value, str):
            return value
        self.constants.append(numpy_helper.from_array(np.asarray(value), f"constant{len(self.constants)}"))
        return self.constants[-1].name

    def op(self, kind, *inputs, **attributes):
        name = f"value{len(self.nodes)}"
        self.nodes.append(helper.make_node(kind, [self.name_of(value) for value in inputs], [name], **attributes))
        return name

    def input(self, name, shape, kind=TensorProto.FLOAT):
        self.inputs.append(helper.make_tensor_value_info(name, kind, shape))
        return name

    def output(self, name, value):
        self.nodes.append(helper.make_node("Identity", [value], [name]))
        self.outputs.append(helper.make_tensor_value_info(name, TensorProto.FLOAT, None))

    def save(self, name):
        graph = helper.make_graph(self.nodes, name, self.inputs, self.outputs, self.constants)
        model = helper.make_model(graph, opset_imports=[helper.make_opsetid("", 17)], ir_version=8)
        onnx.save(model, folder / "onnx" / f"{name}.onnx")


def norm(g, x, name):
    mean_square = g.op("ReduceMean", g.op("Mul", x, x), axes=[-1])
    size = g.op("Sqrt", g.op("Add", mean_square, np.float32(config["layer_norm_epsilon"])))
    return g.op("Mul", g.op("Div", x, size), weights[f"{name}.weight"])


def linear(g, x, name):
    return g.op("MatMul", x, weights[f"{name}.weight"].T)


def heads(g, x, name):
    return g.op("Transpose", g.op("Reshape", linear(g, x, name), [0, 0, HEADS, HEAD_WIDTH]), perm=[0, 2, 1, 3])


def attention(g, x, layer, kind, bias, memory=None, cache=None):
    normed, name = norm(g, x, f"{layer}.layer_norm"), f"{layer}.{kind}"
    seen = {"key": heads(g, memory or normed, f"{name}.k"), "value": heads(g, memory or normed, f"{name}.v")}
    for part in seen if cache else []:
        past = g.input(f"past_key_values.{cache}.{part}", ["batch_size", HEADS, "past_sequence_length", HEAD_WIDTH])
        seen[part] = g.op("Concat", past, seen[part], axis=2)
        g.output(f"present.{cache}.{part}", seen[part])
    scores = g.op("MatMul", heads(g, normed, f"{name}.q"), g.op("Transpose", seen["key"], perm=[0, 1, 3, 2]))
    mixed = g.op("MatMul", g.op("Softmax", g.op("Add", scores, bias), axis=-1), seen["value"])
    joined = g.op("Reshape", g.op("Transpose", mixed, perm=[0, 2, 1, 3]), [0, 0, -1])
    return g.op("Add", x, linear(g, joined, f"{name}.o"))


def feed_forward(g, x, layer):
    inner = g.op("Relu", linear(g, norm(g, x, f"{layer}.layer_norm"), f"{layer}.DenseReluDense.wi"))
    return g.op("Add", x, linear(g, inner, f"{layer}.DenseReluDense.wo"))


def position_bias(g, stack, first, end):
    """Of the queries from `first` to `end`, for the keys up to `end`. Far positions share a bucket."""
    ahead = np.arange(POSITIONS)[None, :] - np.arange(POSITIONS)[:, None]
    count = config["relative_attention_num_buckets"] // (2 if stack == "encoder" else 1)
    distance, exact = np.abs(ahead), count // 2
    far = exact + (np.log(np.maximum(distance, 1) / exact) / np.log(128 / exact) * (count - exact)).astype(int)
    bucket = np.where(distance < exact, distance, np.minimum(far, count - 1))
    table = weights[f"{stack}.block.0.layer.0.SelfAttention.relative_attention_bias.weight"]
    if stack == "encoder":
        bias = table[bucket + count * (ahead > 0)]
    else:
        bias = np.where(ahead[..., None] > 0, MASKED, table[bucket])
    corners = g.op("Concat", first, [0], axis=0), g.op("Concat", end, end, axis=0)
    return g.op("Slice", bias.transpose(2, 0, 1), *corners, [1, 2])


def padding_bias(g, name):
    mask = g.op("Cast", g.input(name, ["batch_size", "source_length"], TensorProto.INT64), to=TensorProto.FLOAT)
    return g.op("Unsqueeze", g.op("Mul", g.op("Sub", np.float32(1), mask), MASKED), [1, 2])


def embed(g):
    ids = g.input("input_ids", ["batch_size", "length"], TensorProto.INT64)
    return g.op("Gather", weights["shared.weight"], ids), g.op("Shape", ids, start=1)


def write_encoder(g):
    x, length = embed(g)
    bias = g.op("Add", position_bias(g, "encoder", [0], length), padding_bias(g, "attention_mask"))
    for index in LAYERS:
        x = attention(g, x, f"encoder.block.{index}.layer.0", "SelfAttention", bias)
        x = feed_forward(g, x, f"encoder.block.{index}.layer.1")
    g.output("last_hidden_state", norm(g, x, "encoder.final_layer_norm"))
    g.save("encoder_model")


def write_decoder(g):
    x, length = embed(g)
    memory = g.input("encoder_hidden_states", ["batch_size", "source_length", WIDTH])
    past = g.op("Shape", "past_key_values.0.decoder.key", start=2, end=3)
    bias = position_bias(g, "decoder", past, g.op("Add", past, length))
    padding = padding_bias(g, "encoder_attention_mask")
    for index in LAYERS:
        x = attention(g, x, f"decoder.block.{index}.layer.0", "SelfAttention", bias, cache=f"{index}.decoder")
        x = attention(g, x, f"decoder.block.{index}.layer.1", "EncDecAttention", padding, memory=memory)
        x = feed_forward(g, x, f"decoder.block.{index}.layer.2")
    scaled = g.op("Mul", norm(g, x, "decoder.final_layer_norm"), np.float32(WIDTH**-0.5))
    g.output("logits", linear(g, scaled, "shared"))
    g.save("decoder_model_merged")


(folder / "onnx").mkdir()
write_encoder(Graph())
write_decoder(Graph())
(folder / "config.json").write_text(json.dumps({**config, "num_decoder_layers": len(LAYERS)}))
