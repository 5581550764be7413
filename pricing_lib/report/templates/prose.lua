-- Converts many cells in one run of pandoc, each by itself, so that a fault in one cannot spill into the next.
-- markup.py sends the job and reads the answer, both as JSON.
local job = pandoc.json.decode(io.read("a"))
local options = { wrap_text = "none", html_math_method = "mathml" }

local function written(inline, target)
  return pandoc.write(pandoc.Pandoc { pandoc.Plain { inline } }, target, options)
end

-- With raw_html, pandoc fetches no iframe.
local function from_html(text)
  return pandoc.read(text, "html+raw_html")
end

-- Jupyter shows HTML, in which people size images and break lines. Other formats would drop it.
local html_as_content = {
  RawInline = function(raw)
    if raw.text:lower():match("^<img") or raw.text:lower():match("^<br") then
      return pandoc.utils.blocks_to_inlines(from_html("x" .. raw.text .. "x").blocks):filter(function(part)
        return part.t ~= "Str"
      end)
    end
  end,
  RawBlock = function(raw)
    if job.target ~= "html" or raw.text:lower():match("<img") then
      return from_html(raw.text).blocks
    end
  end,
}

local function prepared(cell, answer)
  local document = cell.format == "html" and from_html(cell.text)
    or pandoc.read(cell.text, cell.format):walk(html_as_content)
  return document:walk {
    Image = function(image)
      local description = pandoc.utils.stringify(image.caption)
      answer.images:insert { address = image.src, description = description, width = image.attributes.width or "" }
      return pandoc.Str("\u{E000}" .. #answer.images .. "\u{E001}")
    end,
    Math = function(maths)
      if not written(maths, "html"):match("<math") then
        answer.bad_maths:insert(maths.text)
      elseif job.target == "typst" then
        return pandoc.RawInline("typst", "\u{E002}" .. written(maths, "typst"):gsub("%s+$", "") .. "\u{E003}")
      end
    end,
    -- A link to a heading or to another notebook leads nowhere in the report.
    Link = function(link)
      return link.target:match("^%a+:") and link or link.content
    end,
  }
end

local answers, whole = pandoc.List(), pandoc.Blocks {}
for _, cell in ipairs(job.cells) do
  local answer = { images = pandoc.List(), bad_maths = pandoc.List(), text = "" }
  local document = prepared(cell, answer)
  if job.target == "docx" then
    whole:extend(document.blocks)
    whole:insert(pandoc.Para { pandoc.Str("\u{E004}") })
  else
    answer.text = pandoc.write(document, job.target, options)
  end
  answers:insert(answer)
end

if job.target == "docx" then
  options.reference_doc = job.template ~= "" and job.template or nil
  local file = assert(io.open(job.output, "wb"))
  file:write(pandoc.write(pandoc.Pandoc(whole), "docx", options))
  file:close()
end
io.write(pandoc.json.encode(answers))
