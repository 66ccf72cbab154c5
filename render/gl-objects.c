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

static gboolean check_version(GError **error)
{
    return epoxy_gl_version() >= (epoxy_is_desktop_gl() ? 33 : 30) ||
           tof_fail(error, TOF_ERROR_DEVICE, "the graphics driver offers only version %s",
                    (const char *)glGetString(GL_VERSION));
}

GLuint tof_gl_program_new(const char *vertex_name, const char *fragment_name, GError **error)
{
    if (!check_version(error))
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

void tof_gl_palettes_init(TofGlPalettes *palettes)
{
    for (TofPalette palette = 0; palette < TOF_N_PALETTES; palette++) {
        TofColour colours[TOF_PALETTE_SIZE];

        tof_palette_fill(palette, colours);
        palettes->textures[palette] = tof_gl_texture_new();
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB32F, TOF_PALETTE_SIZE, 1, 0, GL_RGB, GL_FLOAT,
                     colours);
    }
    palettes->picture = tof_gl_texture_new();
}

void tof_gl_palettes_clear(TofGlPalettes *palettes)
{
    glDeleteTextures(1, &palettes->picture);
    glDeleteTextures(TOF_N_PALETTES, palettes->textures);
}

void tof_gl_set_colour_scale(GLuint program, const TofGlPalettes *palettes,
                             const TofColourScale *scale, const TofDepthFrame *frame)
{
    gboolean true_colour = scale->true_colour && frame->color;

    glActiveTexture(GL_TEXTURE1);
    glBindTexture(GL_TEXTURE_2D, palettes->picture);
    if (true_colour) {
        glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGB8, frame->color_width, frame->color_height, 0, GL_RGB,
                     GL_UNSIGNED_BYTE, frame->color);
    }
    glUniform1i(glGetUniformLocation(program, "picture"), 1);
    glUniform1i(glGetUniformLocation(program, "true_colour"), true_colour);

    glActiveTexture(GL_TEXTURE0);
    glBindTexture(GL_TEXTURE_2D, palettes->textures[scale->palette]);
    glUniform1i(glGetUniformLocation(program, "palette"), 0);
    glUniform1f(glGetUniformLocation(program, "scale_low"), scale->low);
    glUniform1f(glGetUniformLocation(program, "scale_high"), scale->high);
    glUniform1f(glGetUniformLocation(program, "scale_gamma"), scale->gamma);
}

void tof_gl_begin(int width, int height)
{
    glViewport(0, 0, width, height);
    glClearColor(0, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

void tof_gl_vertices_init(TofGlVertices *vertices, guint n_attributes)
{
    const gsize attribute_size = 3 * sizeof(float);

    vertices->vertex_size = n_attributes * attribute_size;
    glGenVertexArrays(1, &vertices->array);
    glBindVertexArray(vertices->array);
    glGenBuffers(1, &vertices->buffer);
    glBindBuffer(GL_ARRAY_BUFFER, vertices->buffer);

    for (guint i = 0; i < n_attributes; i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribPointer(i, 3, GL_FLOAT, GL_FALSE, vertices->vertex_size,
                              GSIZE_TO_POINTER(i * attribute_size));
    }
}

void tof_gl_vertices_clear(TofGlVertices *vertices)
{
    glDeleteBuffers(1, &vertices->buffer);
    glDeleteVertexArrays(1, &vertices->array);
}

void tof_gl_vertices_draw(const TofGlVertices *vertices, GLenum mode, const void *data, gsize n)
{
    glBindVertexArray(vertices->array);
    glBindBuffer(GL_ARRAY_BUFFER, vertices->buffer);
    glBufferData(GL_ARRAY_BUFFER, n * vertices->vertex_size, data, GL_STREAM_DRAW);
    glDrawArrays(mode, 0, n);
}
