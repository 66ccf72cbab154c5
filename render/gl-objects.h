/* What the renderers share. Every call needs a current context: OpenGL 3.3 or OpenGL ES 3.0. */
#pragma once

#include <epoxy/gl.h>
#include <graphene.h>

#include "colour-scale.h"

gboolean tof_gl_check_version(GError **error);

/* Links two files of shaders/. Returns 0 on failure, as where the context is too old. */
GLuint tof_gl_program_new(const char *vertex_name, const char *fragment_name, GError **error);

/* Unfiltered, so that no pixel is mixed with an invalid neighbour. It is left bound. */
GLuint tof_gl_texture_new(void);

/* These set uniforms of the program, which must be in use. */
void tof_gl_set_colour(GLuint program, const char *name, TofColour colour);
void tof_gl_set_matrix(GLuint program, const char *name, const graphene_matrix_t *matrix);

/* The texture that colour-scale.glsl calls "palette". It takes unit 0. */
typedef struct {
    GLuint texture;
    TofPalette loaded; /* TOF_N_PALETTES for none of them */
} TofGlPalette;

void tof_gl_palette_init(TofGlPalette *palette);
void tof_gl_palette_clear(TofGlPalette *palette);
void tof_gl_palette_bind(const TofGlPalette *palette);

/* At most TOF_PALETTE_SIZE colours, each as 0xRRGGBB. */
void tof_gl_palette_load(TofGlPalette *palette, const guint32 *colours, guint n);

/* Sets the uniforms of colour-scale.glsl, and loads and binds the scale's palette. */
void tof_gl_set_colour_scale(GLuint program, TofGlPalette *palette, const TofColourScale *scale);

/* Whether the processor does the drawing, so that it pays to draw less. */
gboolean tof_gl_is_software(void);

/* Makes the whole framebuffer the viewport, and clears it to transparent. */
void tof_gl_begin(int width, int height);

/* The attribute at location 0. */
typedef struct {
    graphene_point3d_t point;
    float paint; /* a value, or a colour as 0xRRGGBB */
} TofGlVertex;

typedef struct {
    GLuint array, buffer;
} TofGlVertices;

void tof_gl_vertices_init(TofGlVertices *vertices);
void tof_gl_vertices_clear(TofGlVertices *vertices);

/* Uploads an array of TofGlVertex and draws it with the program in use. */
void tof_gl_vertices_draw(const TofGlVertices *vertices, GLenum mode, const GArray *data);
