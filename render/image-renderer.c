#include "image-renderer.h"

#include "false-colour.h"
#include "gl-objects.h"

/* Unit 0 is the palette's. */
enum {
    PIXELS_UNIT = 1,
    STATUSES_UNIT = 2,
};

/* A shader for each kind, because a software renderer runs every branch for every pixel. */
static const struct {
    const char *shader;
    GLenum storage, format, type;
} kinds[] = {
    [TOF_PICTURE_VALUES] = {"values.frag", GL_R32F, GL_RED, GL_FLOAT},
    [TOF_PICTURE_WORDS] = {"words.frag", GL_R16UI, GL_RED_INTEGER, GL_UNSIGNED_SHORT},
    [TOF_PICTURE_STATUSES] = {"statuses.frag", GL_R8UI, GL_RED_INTEGER, GL_UNSIGNED_BYTE},
    [TOF_PICTURE_COLOURS] = {"colours.frag", GL_RGB8, GL_RGB, GL_UNSIGNED_BYTE},
};

struct TofImageRenderer {
    TofPictureKind kind;
    GLuint program;
    GLuint vertex_array; /* empty, but a core context draws nothing without one */
    GLuint pixels, statuses;
    TofGlPalette palette;
};

static void load_status_colours(TofGlPalette *palette)
{
    guint32 colours[TOF_N_PIXEL_STATUSES];

    for (TofPixelStatus status = 0; status < TOF_N_PIXEL_STATUSES; status++)
        colours[status] = tof_pixel_status_colour(status);
    tof_gl_palette_load(palette, colours, TOF_N_PIXEL_STATUSES);
}

TofImageRenderer *tof_image_renderer_new(TofPictureKind kind, GError **error)
{
    GLuint program = tof_gl_program_new("image.vert", kinds[kind].shader, error);

    if (!program)
        return NULL;

    TofImageRenderer *self = g_new0(TofImageRenderer, 1);

    self->kind = kind;
    self->program = program;
    glGenVertexArrays(1, &self->vertex_array);
    self->pixels = tof_gl_texture_new();
    self->statuses = tof_gl_texture_new();
    tof_gl_palette_init(&self->palette);
    if (kind == TOF_PICTURE_STATUSES)
        load_status_colours(&self->palette);

    glUseProgram(program);
    glUniform1i(glGetUniformLocation(program, "pixels"), PIXELS_UNIT);
    glUniform1i(glGetUniformLocation(program, "statuses"), STATUSES_UNIT);
    glUniform1ui(glGetUniformLocation(program, "clipped_statuses"), TOF_CLIPPED_STATUSES);
    tof_gl_set_colour(program, "clipped_colour", TOF_COLOUR_CLIPPED);
    tof_gl_set_colour(program, "invalid_colour", TOF_COLOUR_INVALID);
    return self;
}

void tof_image_renderer_free(TofImageRenderer *self)
{
    tof_gl_palette_clear(&self->palette);
    glDeleteTextures(1, &self->statuses);
    glDeleteTextures(1, &self->pixels);
    glDeleteVertexArrays(1, &self->vertex_array);
    glDeleteProgram(self->program);
    g_free(self);
}

static void upload(int unit, GLuint texture, const TofPicture *picture)
{
    glActiveTexture(GL_TEXTURE0 + unit);
    glBindTexture(GL_TEXTURE_2D, texture);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage2D(GL_TEXTURE_2D, 0, kinds[picture->kind].storage, picture->width, picture->height, 0,
                 kinds[picture->kind].format, kinds[picture->kind].type, picture->pixels);
}

void tof_image_renderer_draw(TofImageRenderer *self, const TofPicture *picture,
                             const TofColourScale *scale, const graphene_rect_t *place, int width,
                             int height)
{
    g_return_if_fail(picture->kind == self->kind);

    tof_gl_begin(width, height);
    upload(PIXELS_UNIT, self->pixels, picture);
    if (self->kind == TOF_PICTURE_VALUES)
        upload(STATUSES_UNIT, self->statuses,
               &(TofPicture){TOF_PICTURE_STATUSES, picture->width, picture->height,
                             picture->statuses});

    glUseProgram(self->program);
    if (tof_picture_kind_has_scale(self->kind))
        tof_gl_set_colour_scale(self->program, &self->palette, scale);
    else
        tof_gl_palette_bind(&self->palette);
    glUniform4f(glGetUniformLocation(self->program, "rectangle"), place->origin.x / width,
                place->origin.y / height, place->size.width / width, place->size.height / height);

    glDisable(GL_DEPTH_TEST);
    glBindVertexArray(self->vertex_array);
    glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
}
