"""What the specifications say about commands and gl.xml does not. Names have no gl prefix."""

import re


def any_of(patterns: str) -> re.Pattern[str]:
    """Matches a whole name, with or without a vendor's suffix."""
    return re.compile(f'({"|".join(patterns.split())})(ARB|EXT|KHR|OES|NV|ATI)?$')


# Commands that only latch one attribute of a vertex. Their entry points may be inline.
PER_VERTEX_ATTRIBUTE = any_of(r'''
    (Vertex|Color|SecondaryColor|Normal|TexCoord|MultiTexCoord|VertexAttrib[IL]?)P?[1-4]N?u?[bsifd]v?
    (FogCoord|Index)u?[bsifd]v? EdgeFlagv?''')

# Commands that run at once while a list is compiled (OpenGL 4.6 compatibility, 21.4.1).
NOT_LISTABLE = any_of(r'''
    Get\w+ Is\w+ Gen(?!erateMipmap)\w+ Delete\w+ Create\w+ AreTexturesResident NewList EndList
    FeedbackBuffer SelectBuffer RenderMode ClientActiveTexture \w+Pointer InterleavedArrays
    (En|Dis)able(ClientState|VertexAttribArray) (Push|Pop)ClientAttrib (Unl|L)ockArrays
    PrimitiveRestartIndex BindVertexArray PixelStore[if] Readn?Pixels Flush Finish
    BindBuffer\w* Buffer(Sub)?Data BufferStorage (Unm|M)apBuffer(Range)? FlushMappedBufferRange
    CopyBufferSubData TexBuffer(Range)? Tex(ture)?Storage\w+ TexImage[23]DMultisample
    GenerateMipmap Bind(Frame|Render)buffer CheckFramebufferStatus RenderbufferStorage\w*
    Framebuffer\w+ Invalidate\w+ DiscardFramebuffer MemoryBarrier
    EGLImage\w+ \w*Named(Frame|Render)buffer\w* (Compressed|Copy)?Texture(SubImage|Parameter)\w+
    Bind(Textures|TextureUnit|Samplers|ImageTextures) TextureBuffer(Range)? TextureView
    (At|De)tach(Shader|Object) BindAttribLocation BindFragDataLocation(Indexed)? CompileShader
    ShaderSource ShaderBinary ReleaseShaderCompiler (Link|Validate)Program ProgramBinary
    (Bind|Validate)ProgramPipeline
    ProgramParameteri TransformFeedbackVaryings FenceSync ClientWaitSync
    DebugMessage\w+ Object(Ptr)?Label (Push|Pop)DebugGroup VertexAttribDivisor
    BindVertexBuffers? VertexAttrib([IL]?Format|Binding) VertexBindingDivisor ClearBuffer(Sub)?Data
    \w*NamedBuffer\w* ((En|Dis)able)?VertexArray\w+ TransformFeedbackBuffer(Base|Range)''')

# Besides the per-vertex attributes, what a list holds. A command that is neither here nor in
# NOT_LISTABLE or REFUSED_IN_LISTS fails the build: a list must not keep a pointer by default.
LISTABLE = any_of(r'''
    Begin End ArrayElement Rect[sifd]v? PrimitiveRestart (Multi)?Draw(Range)?(Arrays|Elements)\w*
    DrawTransformFeedback(Stream)? DispatchCompute Eval(Coord|Mesh|Point)\w+ Map(Grid)?[12][fdx]
    (Push|Pop)(Attrib|Matrix|Name) InitNames LoadName PassThrough CallLists? ListBase Hint
    (En|Dis)able(i|Indexed)? MatrixMode LoadIdentity (Load|Mult)(Transpose)?Matrix[fdx]
    (Frustum|Ortho|Rotate|Scale|Translate|ClipPlane)[fdx]? ClipControl ProvokingVertex
    (DepthRange|Viewport|Scissor)\w* PatchParameter\w+ PrimitiveBoundingBox
    (Light|LightModel|Material|Fog|TexEnv|TexGen|PointParameter)[ifdx]v? ColorMaterial ShadeModel
    ClampColor PointSizex? LineWidthx? LineStipple Polygon\w+ CullFace FrontFace
    AlphaFuncx? Blend\w+ LogicOp Depth(Func|Mask) Stencil\w+ ActiveStencilFace
    (Color|Index|Sample)Mask(i|Indexed)? SampleCoveragex? MinSampleShading
    Clear(Accum|Color\w*|Depth[fx]?|Index|Stencil|Buffer(fi|fv|u?iv)|Tex(Sub)?Image)? Accum
    (Draw|Read)Buffers? BlitFramebuffer (Raster|Window)Pos\w+ Bitmap (Draw|Copy)Pixels
    Pixel(Map\w+|Transfer[if]|Zoom) ActiveTexture Bind(Texture|Sampler|ImageTexture)
    (Compressed|Copy)?Tex(Sub)?Image[123]D (Tex|Sampler)Parameter\w+ PrioritizeTextures
    CopyImageSubData TextureBarrier MemoryBarrierByRegion WaitSync QueryCounter
    (Begin|End)(Query(Indexed)?|ConditionalRender) (Begin|End|Pause|Resume|Bind)TransformFeedback
    BindProgram ProgramString Program(Env|Local)Parameter\w+ UseProgram(Object|Stages)?
    ActiveShaderProgram (Program)?Uniform\w+ ShaderStorageBlockBinding''')

# Commands that the core profile removed, and an extension brings back.
RESTORED_TO_CORE = any_of('GetPointerv')

# Commands that an extension adds only together with another, which Indium does not have.
NEEDS_UNKNOWN_EXTENSION = any_of('''
    TextureStorage[123]DEXT GetProgramResourceLocationIndexEXT DepthRange(Arraydv|Indexedd)NV
    Getn(ColorTable|ConvolutionFilter|SeparableFilter|Histogram|Minmax)ARB''')

# Commands that are an error while a list is compiled.
REFUSED_IN_LISTS = any_of(r'Draw\w+Instanced\w* \w*Draw\w+Indirect(Count)? DispatchComputeIndirect')

# Besides the per-vertex attributes, what may come between glBegin and glEnd.
ALLOWED_IN_BEGIN_END = any_of(r'''
    ArrayElement EvalCoord[12][fd]v? EvalPoint[12] Material[fi]v? CallLists? End
    PrimitiveRestartNV''')

# Commands that are refused between glBegin and glEnd, but leave earlier vertices pending.
KEEPS_VERTICES_PENDING = any_of('Begin GetError Rect[sifd]v? EvalMesh[12]')

# Frequent commands that do no floating-point arithmetic, or set the mode themselves where they do.
# Reading the mode would be most of their cost.
NO_ARITHMETIC = any_of(r'''
    VertexAttribI[1-4]\w+ Begin End GetError (En|Dis)able(ClientState|VertexAttribArray)?
    (Vertex|Normal|Color|TexCoord|VertexAttrib)Pointer (Client)?ActiveTexture
    Bind(Texture|Buffer|VertexArray) MatrixMode (Push|Pop)Matrix LoadIdentity LoadMatrixf
    BlendFunc(Separate)? Depth(Func|Mask) CullFace FrontFace ShadeModel ColorMask
    Stencil(Func|Op|Mask) (Program)?Uniform[1-4]([fd]|u?i)v?''')

# Aliases of the name without its suffix, which gl.xml does not list.
ALIAS_WITHOUT_SUFFIX = any_of(r'''
    (Gen|Delete)(Queries|Textures)EXT Is(Query|Texture)EXT (Begin|End)QueryEXT
    AreTexturesResidentEXT GetQuery(Objectu)?ivEXT Bind(Frame|Render)bufferEXT \w+3DOES
    TextureBarrierNV GetGraphicsResetStatusARB Getn\w+ARB''')

# Commands that read the pixel unpack buffer and the unpack state.
TAKES_IMAGE = any_of('Tex(Sub)?Image[123]D DrawPixels Bitmap PolygonStipple')
TAKES_BLOCKS = any_of('CompressedTex(Sub)?Image[123]D')
TAKES_UNPACK_BYTES = any_of(r'PixelMap\w+v')

# Commands that a list can hold only through a list_* function, because of what they dereference.
NEEDS_OWN_RECORDER = any_of(r'(Multi)?Draw(Range)?(Arrays|Elements)\w* ArrayElement')

# How many values a list copies, where gl.xml says only that it depends on another argument.
ARRAY_LENGTHS = {
    'ViewportArrayv': 'count*4', 'ScissorArrayv': 'count*4', 'DepthRangeArrayv': 'count*2',
    'DepthRangeArrayfvOES': 'count*2',
    'PatchParameterfv': '(pname == GL_PATCH_DEFAULT_OUTER_LEVEL) * 4'
                        ' + (pname == GL_PATCH_DEFAULT_INNER_LEVEL) * 2'}
