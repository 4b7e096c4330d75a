// The C interface to one Verilated design, which src/sim/device.rs loads.
// A port's value is an array of 32-bit words, lowest first. A row is all inputs, or all outputs, in port order.
#include "Vcore.h"
{%- if trace %}
#include "verilated_vcd_c.h"
{%- endif %}

#define EXPORT extern "C" __attribute__((visibility("default")))

namespace {

// Verilator gives a port the smallest of these types that holds it, and needs the unused bits to be zero.
constexpr uint32_t top_mask(int width) { return ~0u >> (31 - (width - 1) % 32); }
template <int Width, class Port> void put(Port& port, const uint32_t* from) { port = from[0] & top_mask(Width); }
template <int Width> void put(QData& port, const uint32_t* from) {
    port = QData{from[1] & top_mask(Width)} << 32 | from[0];
}
template <int Width, std::size_t Words> void put(VlWide<Words>& port, const uint32_t* from) {
    for (std::size_t i = 0; i < Words; ++i) port[i] = from[i];
    port[Words - 1] &= top_mask(Width);
}
template <class Port> void take(const Port& port, uint32_t* to) { to[0] = port; }
void take(const QData& port, uint32_t* to) { to[0] = uint32_t(port), to[1] = uint32_t(port >> 32); }
template <std::size_t Words> void take(const VlWide<Words>& port, uint32_t* to) {
    for (std::size_t i = 0; i < Words; ++i) to[i] = port[i];
}
{%- if trace %}

// Remembers a failed write, where Verilator's own file would abort the process.
struct TraceFile : VerilatedVcdFile {
    bool failed = false;
    ssize_t write(const char* bytes, ssize_t length) override {
        const ssize_t written = VerilatedVcdFile::write(bytes, length);
        failed |= written < 0;
        return written < 0 ? length : written;
    }
};
{%- endif %}

struct Device {
    VerilatedContext context;
    std::unique_ptr<Vcore> top;
{%- if trace %}
    TraceFile file;
    std::unique_ptr<VerilatedVcdC> waveform;
    uint64_t time = 0;
{%- endif %}

    void eval() {
        top->eval();
{%- if trace %}
        if (waveform) waveform->dump(time += 5000);  // Half a period of 100 MHz, in picoseconds.
{%- endif %}
    }

    CData* clock(uint32_t port) {
        switch (port) {
{%- for pin in pins %}{% if pin.is_input && pin.width == 1 %}
        case {{ pin.index }}: return &top->{{ pin.name }};
{%- endif %}{% endfor %}
        default: return nullptr;
        }
    }
};

}  // namespace

// Powers the design up with every register and RAM word random. The seed must be positive.
EXPORT Device* edls_new(int32_t seed) {
    Device* device = new Device;
    device->context.threads(1);
    device->context.randReset(2);
    device->context.randSeed(seed);
{%- if trace %}
    device->context.traceEverOn(true);
{%- endif %}
    device->top.reset(new Vcore{&device->context});
{%- for pin in pins %}{% if pin.is_input %}
    device->top->{{ pin.name }} = {};
{%- endif %}{% endfor %}
    device->top->eval();
    return device;
}

EXPORT void edls_free(Device* device) {
    device->top->final();
    delete device;
}
{%- if trace %}

EXPORT bool edls_trace_open(Device* device, const char* path) {
    device->waveform.reset(new VerilatedVcdC{&device->file});
    device->top->trace(device->waveform.get(), 99);
    device->waveform->open(path);
    return device->waveform->isOpen();
}

EXPORT bool edls_trace_close(Device* device) {
    device->waveform.reset();
    return !device->file.failed;
}
{%- endif %}

EXPORT void edls_set(Device* device, uint32_t port, const uint32_t* value) {
    switch (port) {
{%- for pin in pins %}{% if pin.is_input %}
    case {{ pin.index }}: return put<{{ pin.width }}>(device->top->{{ pin.name }}, value);
{%- endif %}{% endfor %}
    }
}

EXPORT void edls_get(Device* device, uint32_t port, uint32_t* value) {
    switch (port) {
{%- for pin in pins %}
    case {{ pin.index }}: return take(device->top->{{ pin.name }}, value);
{%- endfor %}
    }
}

EXPORT void edls_eval(Device* device) { device->eval(); }

// For each clock: applies a row of inputs, captures a row of outputs as the rising edge finds them, makes the edge.
{%- if optimize %}
// Flattened, because the calls between Verilator's layers cost about as much as a small design does.
#define PLAYER __attribute__((flatten))
{%- else %}
#define PLAYER
{%- endif %}
EXPORT PLAYER void edls_play(Device* device, uint32_t port, const uint32_t* in, uint32_t* out, size_t clocks) {
    Vcore& top = *device->top;
    CData& clock = *device->clock(port);
    for (; clocks > 0; --clocks, in += {{ input_words }}, out += {{ output_words }}) {
{%- for pin in pins %}{% if pin.is_input %}
        put<{{ pin.width }}>(top.{{ pin.name }}, in + {{ pin.offset }});
{%- endif %}{% endfor %}
        clock = 0, device->eval();
{%- for pin in pins %}{% if !pin.is_input %}
        take(top.{{ pin.name }}, out + {{ pin.offset }});
{%- endif %}{% endfor %}
        clock = 1, device->eval();
    }
}
