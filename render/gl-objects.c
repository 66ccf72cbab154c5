#include "gl-objects.h"

#include "errors.h"
#include "shaders.h"

#define LOG_SIZE 1024

static const char DESKTOP_PRELUDE[] = "#version 330 core\n";
static const char ES_PRELUDE[] = "#version 300 es\n"
                                 "precision highp float;\n"
                                 "precision highp int;\n"
                                 "precision highp sampler2D;\n"
                                 "precision highp usampler2D;\n";

/* A resource's data always ends in a zero byte. */
static GBytes *load_source(const char *name)
{
    g_autofree char *path = g_strconcat("/io/github/tofscope/Tofscope/shaders/", name, NULL);

    return g_resource_lookup_data(tof_shaders_get_resource(), path, 0, NULL);
}

static gboolean attach_shader(GLuint program, GLenum stage, const char *name, GError **error)
{
    g_autoptr(GBytes) shared = load_source("colour-scale.glsl");
    g_autoptr(GBytes) body = load_source(name);
    const char *parts[] = {
        epoxy_is_desktop_gl() ? DESKTOP_PRELUDE : ES_PRELUDE,
        g_bytes_get_data(shared, NULL),
        "#line 1\n",
        g_bytes_get_data(body, NULL),
    };
    GLuint shader = glCreateShader(stage);
    char log[LOG_SIZE] = "";
    GLint compiled;

    glShaderSource(shader, G_N_ELEMENTS(parts), parts, NULL);
    glCompileShader(shader);
    glGetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    glAttachShader(program, shader);
    glDeleteShader(shader);
    return compiled ||
           tof_fail(error, TOF_ERROR_DEVICE, "the graphics driver rejects %s: %s", name, log);
}

static gboolean link_program(GLuint program, GError **error)
{
    char log[LOG_SIZE] = "";
    GLint linked;

    glLinkProgram(program);
    glGetProgramiv(program, GL_LINK_STATUS, &linked);
    glGetProgramInfoLog(program, sizeof log, NULL, log);
    return linked ||
           tof_fail(error, TOF_ERROR_DEVICE, "the graphics driver cannot link shaders: %s", log);
}

gboolean tof_gl_check_version(GError **error)
{
    return epoxy_gl_version() >= (epoxy_is_desktop_gl() ? 33 : 30) ||
           tof_fail(error, TOF_ERROR_DEVICE, "the graphics driver offers only version %s",
                    (const char *)glGetString(GL_VERSION));
}

GLuint tof_gl_program_new(const char *vertex_name, const char *fragment_name, GError **error)
{
    if (!tof_gl_check_version(error))
        return 0;

    GLuint program = glCreateProgram();

    if (attach_shader(program, GL_VERTEX_SHADER, vertex_name, error) &&
        attach_shader(program, GL_FRAGMENT_SHADER, fragment_name, error) &&
        link_program(program, error))
        return program;
    glDeleteProgram(program);
    return 0;
}

GLuint tof_gl_texture_new(void)
{
    GLuint texture;

    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_NEAREST);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    return texture;
}

void tof_gl_set_colour(GLuint program, const char *name, TofColour colour)
{
    glUniform3f(glGetUniformLocation(program, name), colour.red, colour.green, colour.blue);
}

void tof_gl_set_matrix(GLuint program, const char *name, const graphene_matrix_t *matrix)
{
    float elements[16];

    graphene_matrix_to_float(matrix, elements);
    glUniformMatrix4fv(glGetUniformLocation(program, name), 1, GL_FALSE, elements);
}

void tof_gl_palette_init(TofGlPalette *palette)
{
    *palette = (TofGlPalette){tof_gl_texture_new(), TOF_N_PALETTES};
}

void tof_gl_palette_clear(TofGlPalette *palette)
{
    glDeleteTextures(1, &palette->texture);
}

void tof_gl_palette_bind(const TofGlPalette *palette)
{
    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, palette->texture);
}

void tof_gl_palette_load(TofGlPalette *palette, const guint32 *colours, guint n)
{
    guint32 rgba[TOF_PALETTE_SIZE];

    for (guint i = 0; i < n; i++)
        rgba[i] = GUINT32_TO_BE(colours[i] << 8 | 0xff);
    tof_gl_palette_bind(palette);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, n, 1, 0, GL_RGBA, GL_UNSIGNED_BYTE, rgba);
    palette->loaded = TOF_N_PALETTES;
}

static void load_palette(TofGlPalette *palette, TofPalette wanted)
{
    TofColour colours[TOF_PALETTE_SIZE];
    guint32 packed[TOF_PALETTE_SIZE];

    tof_palette_fill(wanted, colours);
    for (int i = 0; i < TOF_PALETTE_SIZE; i++)
        packed[i] = tof_colour_pack(colours[i]);
    tof_gl_palette_load(palette, packed, TOF_PALETTE_SIZE);
    palette->loaded = wanted;
}

void tof_gl_set_colour_scale(GLuint program, TofGlPalette *palette, const TofColourScale *scale)
{
    if (palette->loaded != scale->palette)
        load_palette(palette, scale->palette);
    tof_gl_palette_bind(palette);
    glUniform1f(glGetUniformLocation(program, "scale_low"), scale->low);
    glUniform1f(glGetUniformLocation(program, "scale_high"), scale->high);
    glUniform1f(glGetUniformLocation(program, "scale_gamma"), scale->gamma);
}

gboolean tof_gl_is_software(void)
{
    const char *renderer = (const char *)glGetString(GL_RENDERER);

    return renderer && g_regex_match_simple("llvmpipe|softpipe|SwiftShader", renderer, 0, 0);
}

void tof_gl_begin(int width, int height)
{
    glViewport(0, 0, width, height);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void tof_gl_vertices_init(TofGlVertices *vertices)
{
    glGenVertexArrays(1, &vertices->array);
    glBindVertexArray(vertices->array);
    glGenBuffers(1, &vertices->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, vertices->buffer);
    glEnableVertexAttribArray(0);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof(TofGlVertex), NULL);
}

void tof_gl_vertices_clear(TofGlVertices *vertices)
{
    glDeleteBuffers(1, &vertices->buffer);
    glDeleteVertexArrays(1, &vertices->array);
}

void tof_gl_vertices_draw(const TofGlVertices *vertices, GLenum mode, const GArray *data)
{
    glBindVertexArray(vertices->array);
    glBindBuffer(GL_ARRAY_BUFFER, vertices->buffer);
    glBufferData(GL_ARRAY_BUFFER, data->len * sizeof(TofGlVertex), data->data, GL_STREAM_DRAW);
    glDrawArrays(mode, 0, data->len);
}
